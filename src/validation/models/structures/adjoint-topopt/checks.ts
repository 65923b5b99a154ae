import type { Gpu } from '../../../../../gpu/core/device.ts';
import { product } from '../../../../../gpu/core/grid.ts';
import { flatten } from '../../../../models/core/measuring.ts';
import { MARGIN, SLACK } from '../../../../models/structures/adjoint-topopt/build.ts';
import type { AdjointParams } from '../../../../models/structures/adjoint-topopt/model.ts';
import { normResponse, stressMeter } from '../../../../models/structures/adjoint-topopt/p-norm.ts';
import { shapeOf } from '../../../../models/structures/adjoint-topopt/shape.ts';
import { aggregate } from '../../../../models/structures/aggregate.ts';
import { Analysis } from '../../../../models/structures/analysis.ts';
import { bucklingOf } from '../../../../models/structures/buckling.ts';
import { bucklingResponse } from '../../../../models/structures/buckling-response.ts';
import { Edge } from '../../../../models/structures/edge.ts';
import { solveFirst } from '../../../../models/structures/first-solve.ts';
import { Goals, type Quantity } from '../../../../models/structures/goals.ts';
import { placeIn } from '../../../../models/structures/layout.ts';
import { problemOf } from '../../../../models/structures/problem.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { atMost, type Check, near, nearly, type Reading } from '../../../support/check.ts';
import { measuresAt, radiusOfDisc, simulate } from '../../../support/simulate.ts';
import { differenceOf, withContext } from '../support/gradients.ts';
import { type Beam, inElements, load, setupOf, support } from '../support/tools.ts';

const PROTOTYPE = 'the same method in f64';
const HOLES = Array.from({ length: 121 }, (_, index) => [index % 11, Math.floor(index / 11)])
  .filter(([i, j]) => (i + j) % 2 === 0)
  .map(([i, j]): Shape => ({ type: 'ball', center: [10 * i, 10 * j], radius: 5, role: 'hole' }));

function bracket(force: number, shapes: Shape[] = []): Beam {
  return inElements(
    [100, 100],
    [
      { type: 'box', min: [40, 40], max: [100, 100], role: 'void' },
      support([0, 100], [40, 100]),
      load([100, 34], [100, 40], [0, -force]),
      ...shapes,
    ],
  );
}

const HOLED_BRACKET = bracket(1, [{ type: 'box', min: [97, 33], max: [100, 40], role: 'solid' }, ...HOLES]);
const plate = (force: number): Beam =>
  inElements([64, 64], [support([0, 0], [0, 64]), load([64, 0], [64, 64], [force, 0])]);
const holed = ([x, y]: number[]): number => 12 - Math.hypot(x - 32, y - 32);
const sum = (values: Float32Array): number => values.reduce((a, b) => a + b, 0);

/** The parts of the model, on a level set that is given by a formula and is not confined. */
interface Bench {
  /** Solves the level set, in the scene's units. */
  amounts(level: (place: number[]) => number): Promise<Record<Quantity | 'peak', number>>;
  /** By each coefficient, after that. */
  slopes(quantity: Quantity): Promise<Float32Array>;
  /** Takes steps with all coefficients alike, and gives the area after them. */
  areaAfter(steps: number, coefficient: number, stepsPerRedistancing: number): Promise<number>;
}

function onBench(gpu: Gpu, beam: Beam, given: Params, read: (bench: Bench) => Promise<Reading[]>): Promise<Reading[]> {
  const setup = setupOf('adjoint-topopt', beam, { knotSpan: 4, bucklingModes: 1, smoothing: 0, ...given });
  return withContext<AdjointParams, Reading[]>(gpu, setup, async (context) => {
    const { scope, params, progress } = context;
    const problem = await problemOf(context);
    const { scale, roomVolume } = problem;
    const analysis = new Analysis(scope, problem, params, progress);
    const edge = await Edge.create(context, problem, MARGIN, SLACK);
    const relaxed = scope.buffer('relaxed shares', analysis.fractions.bytes);
    const meter = await stressMeter(scope, analysis, relaxed, params);
    const stress = await normResponse(scope, analysis, relaxed, params);
    const buckling =
      params.limits === 'stress' ? undefined : await bucklingOf(scope, analysis, analysis.fractions, params);
    const response = buckling && (await bucklingResponse(scope, analysis, buckling, 1));
    const goals = new Goals(scope, analysis, { stress: stress.partials, buckling: response?.partials });
    const shape = await shapeOf(context, analysis, edge, goals, relaxed);
    const units = {
      volume: roomVolume,
      compliance: scale.force * scale.displacement,
      stress: scale.stress,
      buckling: scale.displacement,
    };
    const areaNow = async (): Promise<number> => {
      await shape.realise.run();
      return sum(await analysis.fractions.readFloats(problem.room.length));
    };
    return read({
      async amounts(level) {
        edge.levelSet.write(
          new Float32Array(product(edge.grid.cells)).map((_, cell) =>
            level(placeIn(edge.grid, cell).map((along, axis) => along + 0.5 - MARGIN[axis])),
          ),
        );
        const volume = await areaNow();
        await solveFirst(context, analysis);
        await buckling?.solve();
        const { peak, norm } = await meter();
        const compliance = units.compliance * (await analysis.compliance());
        return {
          volume,
          compliance,
          peak: units.stress * peak,
          stress: units.stress * norm,
          buckling: units.buckling * ((await response?.assess(1, 1)) ?? 0),
        };
      },
      async slopes(quantity) {
        goals.judge({ volume: 1, [quantity]: 1 }, quantity, 1 / units[quantity], { volume: 1 }, 1);
        await stress.derive(await meter());
        await response?.derive();
        await shape.findSlopes.run();
        return (await shape.slopes.readFloats(2 * shape.count)).filter((_, at) => at % 2 === 0);
      },
      async areaAfter(steps, coefficient, stepsPerRedistancing) {
        shape.coefficients.write(new Float32Array(shape.count).fill(coefficient));
        for (let step = 1; step <= steps; step++) {
          await shape.move.run();
          if (step % stepsPerRedistancing === 0) await shape.redistance.run();
        }
        return areaNow();
      },
    });
  });
}

/** The splines sum to 1, so the sum of the slopes is the derivative by a move of the whole edge. */
function differenceOn({ amounts }: Bench, quantity: Quantity): Promise<number> {
  return differenceOf(async (move) => (await amounts((place) => holed(place) - move))[quantity], 0.02);
}

/** The compliance of the bracket when only the elements of at least half density are left. */
async function complianceOfCut(gpu: Gpu, densities: Float32Array): Promise<number> {
  const voids: Shape[] = [];
  for (let y = 0; y < 100; y++) {
    const row = Array.from(densities.subarray(100 * y, 100 * (y + 1)), (density) => (density < 0.5 ? '.' : '#')).join(
      '',
    );
    for (const { index, 0: run } of row.matchAll(/\.+/g))
      voids.push({ type: 'box', min: [index, y], max: [index + run.length, y + 1], role: 'void' });
  }
  return flatten((await measuresAt(gpu, setupOf('elasticity', bracket(1, voids)), [0]))[0]).compliance;
}

export const checks: Check[] = [
  {
    name: 'the p-norm of a bar',
    source: 'its stress is 0.1 in each of 400 elements',
    run(gpu) {
      const bar = inElements(
        [40, 10],
        [support([0, 0], [0, 10], ['x']), support([0, 0], [0, 0], ['y']), load([40, 0], [40, 10], [1, 0])],
      );
      return onBench(gpu, bar, {}, async ({ amounts }) => [
        nearly('p-norm', (await amounts(() => -7)).stress, 0.1 * 400 ** (1 / 8), 1e-4),
      ]);
    },
  },
  {
    name: 'the gradients of the area and the stress of a plate with a hole',
    source: `${PROTOTYPE}, and central differences`,
    run: (gpu) =>
      onBench(gpu, plate(64), {}, async (bench) => {
        const { volume, stress } = await bench.amounts(holed);
        const byVolume = await bench.slopes('volume');
        const byStress = await bench.slopes('stress');
        const byCompliance = await bench.slopes('compliance');
        return [
          nearly('area', volume, 3643.27, 1e-4),
          nearly('sum of its slopes', sum(byVolume), 76.948, 0.005),
          nearly('p-norm', stress, 4.75786, 5e-4),
          nearly('sum of its slopes', sum(byStress), -0.327258, 0.01),
          nearly('its slope at (9, 12)', byStress[19 * 12 + 9], -0.072685, 0.01),
          nearly('the sum against differences', sum(byStress), await differenceOn(bench, 'stress'), 0.01),
          nearly('that of the compliance', sum(byCompliance), await differenceOn(bench, 'compliance'), 0.01),
        ];
      }),
  },
  {
    name: 'the gradient of its buckling',
    source: `${PROTOTYPE}, and central differences`,
    run: (gpu) =>
      onBench(gpu, plate(-1e-3), { limits: 'both' }, async (bench) => {
        const { buckling } = await bench.amounts(holed);
        const slope = sum(await bench.slopes('buckling'));
        return [
          nearly('eigenvalue', buckling, 2.0221e-4, 1e-3),
          nearly('sum of its slopes', slope, -1.61451e-5, 0.01),
          nearly('that against differences', slope, await differenceOn(bench, 'buckling'), 0.01),
        ];
      }),
  },
  {
    name: 'its hole closes, opens, and stays',
    source: 'the edge moves by the coefficients',
    run: (gpu) =>
      onBench(gpu, plate(64), {}, async ({ amounts, areaAfter }) => {
        const radiusAfter = async (steps: number, coefficient: number, every: number): Promise<number> => {
          await amounts(holed);
          return radiusOfDisc(64 ** 2 - (await areaAfter(steps, coefficient, every)));
        };
        return [
          near('radius after 20 steps of 0.2', await radiusAfter(20, 0.2, 5), 8, 0.15),
          near('and of -0.2', await radiusAfter(20, -0.2, 5), 16, 0.15),
          near('and after 20 redistancings', await radiusAfter(20, 0, 1), await radiusAfter(0, 0, 1), 0.05),
        ];
      }),
  },
  {
    name: 'the solid L',
    source: PROTOTYPE,
    full: true,
    run: (gpu) =>
      onBench(gpu, bracket(1), { stressExponent: 10, limits: 'both' }, async ({ amounts }) => {
        const { compliance, peak, stress, buckling } = await amounts(() => -7);
        return [
          nearly('compliance', compliance, 120.5995, 5e-4),
          nearly('peak', peak, 0.777058, 5e-4),
          nearly('p-norm', stress, 0.807393, 5e-4),
          nearly('eigenvalue, for a side of 1 and a force of 0.001', buckling / 10, 0.0818502, 2e-3),
        ];
      }),
  },
  {
    name: 'the L under a limit on the stress',
    source: `bounds from ${PROTOTYPE}`,
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        setupOf('adjoint-topopt', HOLED_BRACKET, { stressLimit: 0.65, stressExponent: 10, knotSpan: 2 }),
        async (simulation) => {
          await simulation.run({ steps: 400 });
          const { volume, pNorm, peakStress, compliance } = flatten(await simulation.measure());
          return [
            atMost('share of the square', volume / 1e4, 0.35),
            atMost('p-norm', pNorm, 0.657),
            atMost('peak', peakStress, 0.5),
            atMost('compliance', compliance, 240),
            atMost(
              'that when it is cut at 1/2',
              await complianceOfCut(gpu, (await simulation.field('density')).values),
              320,
            ),
          ];
        },
      ),
  },
  {
    name: 'the L under a limit on the buckling',
    source: `bounds from ${PROTOTYPE}`,
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        setupOf('adjoint-topopt', HOLED_BRACKET, {
          limits: 'buckling',
          leastFactor: 0.04,
          knotSpan: 4,
          iterations: 150,
        }),
        async (simulation) => {
          await simulation.run({ steps: 150 });
          const { volume, compliance, bucklingFactors } = await simulation.measure();
          return [
            atMost('share of the square', volume / 1e4, 0.25),
            atMost(
              'aggregate, for a side of 1 and a force of 0.001',
              aggregate(
                (bucklingFactors as number[]).map((factor) => 0.1 / factor),
                50,
              ).value,
              2.55,
            ),
            atMost('compliance', Number(compliance), 490),
          ];
        },
      ),
  },
];
