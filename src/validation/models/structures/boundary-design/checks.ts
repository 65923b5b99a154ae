import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf, product } from '../../../../../gpu/core/grid.ts';
import { minus } from '../../../../geometry/vectors.ts';
import { flatten } from '../../../../models/core/measuring.ts';
import type { BuildContext } from '../../../../models/core/run.ts';
import { marginOf } from '../../../../models/structures/boundary-design/build.ts';
import { immersedProblemOf } from '../../../../models/structures/boundary-design/corners.ts';
import type { BoundaryParams } from '../../../../models/structures/boundary-design/model.ts';
import { ImmersedSolution } from '../../../../models/structures/boundary-design/solution.ts';
import { Edge } from '../../../../models/structures/edge.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { atMost, type Check, nearly, orderOf, within } from '../../../support/check.ts';
import { simulate } from '../../../support/simulate.ts';
import { withContext } from '../support/gradients.ts';
import { type Beam, historyOf, load, setupOf, support } from '../support/tools.ts';
import { operatorChecks } from './operators.ts';

const PROTOTYPE = 'the same method in f64';
const CENTRE = [0.503, 0.495];
const OUTER = 0.35;
const INNER = 0.15;
const SWELL = 0.02;
const C = 1 / 3;

/** A ring whose outer edge is moved outward, on nodes at multiples of 1/n. */
function onRing(gpu: Gpu, n: number): Promise<{ error: number; steps: number; hoop: number }> {
  const domain = { min: [0.5 / n, 0.5 / n], max: [1 + 0.5 / n, 1 + 0.5 / n], cells: [n, n] };
  const shapes: Shape[] = [
    { type: 'ball', center: CENTRE, radius: OUTER },
    { type: 'ball', center: CENTRE, radius: INNER, role: 'void' },
    {
      type: 'formula',
      inside: `abs(hypot(x - ${CENTRE[0]}, y - ${CENTRE[1]}) - ${OUTER}) - 0.05`,
      role: 'support',
      swell: SWELL,
    },
  ];
  return withContext(
    gpu,
    setupOf('boundary-design', { domain, shapes }, { poisson: (1 - C) / 2 }),
    async (context: BuildContext<BoundaryParams>) => {
      const { scope, params, progress } = context;
      const problem = await immersedProblemOf(context);
      const edge = await Edge.create(context, problem, marginOf(domain.cells), 0);
      await edge.start(context, false);
      const solution = new ImmersedSolution(scope, problem, params, edge, progress);
      await scope.run(solution.solve);
      const count = product(edge.grid.cells);
      const moves = await solution.nodeDisplacements[0].readFloats(2 * count);
      const stresses = await solution.stresses.readFloats(2 * count);
      const strength = (SWELL * OUTER) / (INNER ** 2 + C * OUTER ** 2);
      const exactHoop = (4 * strength) / (3 - C);
      let error = 0;
      let hoop = 0;
      for (let node = 0; node < count; node++) {
        const offset = minus(centreOf(edge.grid, node), CENTRE);
        const r = Math.hypot(...offset);
        if (r <= INNER || r >= OUTER) continue;
        const misses = offset.map(
          (part, axis) =>
            problem.scale.displacement * moves[2 * node + axis] - part * strength * (C + (INNER / r) ** 2),
        );
        error = Math.max(error, ...misses.map(Math.abs));
        if (stresses[2 * node + 1] >= 0)
          hoop = Math.max(hoop, Math.abs((problem.scale.stress * stresses[2 * node + 1]) / exactHoop - 1));
      }
      return { error, hoop, steps: await solution.solverSteps() };
    },
  );
}

/** Clamped along x = 0, and loaded on this share of its far side. */
function block(width: number, height: number, perUnit: number, share: number): Beam {
  return {
    domain: { min: [0, 0], max: [width, height], cells: [width * perUnit, height * perUnit] },
    shapes: [
      support([0, 0], [0, height]),
      load([width, (height * (1 - share)) / 2], [width, (height * (1 + share)) / 2], [0, -1]),
    ],
  };
}

function run(gpu: Gpu, beam: Beam, params: Params, last: number): Promise<Record<string, number>[]> {
  return historyOf(gpu, setupOf('boundary-design', beam, params), last);
}

const ARM = [
  { type: 'box', min: [0, 0], max: [0.6, 1.2] },
  { type: 'box', min: [0, 0.4], max: [2, 0.8] },
] satisfies Shape[];
const FILLET: Beam = {
  domain: { min: [0, 0], max: [2, 1.2], cells: [120, 72] },
  shapes: [
    ...ARM,
    { type: 'box', min: [0.6, 0.2], max: [1, 1] },
    ...ARM.map((shape) => ({ ...shape, role: 'start' })),
    support([0, 0], [0, 1.2]),
    load([2, 0.55], [2, 0.65], [0, -1]),
  ],
  params: { removalRate: 0.2, raiseRate: false, complianceLimit: 1.02, symmetry: ['y'] },
};

export const checks: Check[] = [
  ...operatorChecks,
  {
    name: 'a stretched ring on 64 nodes a side',
    source: `Lamé's solution, and ${PROTOTYPE}`,
    async run(gpu) {
      const { error, steps } = await onRing(gpu, 64);
      return [atMost('largest error', error, 2 * 2.9e-4), atMost('GMRES steps', steps, 30)];
    },
  },
  {
    name: 'a stretched ring on 128 and 256',
    source: `Lamé's solution, and ${PROTOTYPE}`,
    full: true,
    async run(gpu) {
      const coarse = await onRing(gpu, 128);
      const fine = await onRing(gpu, 256);
      return [
        atMost('largest error on 128', coarse.error, 2 * 5.5e-5),
        atMost('and on 256', fine.error, 2 * 1e-5),
        orderOf('order', coarse.error, fine.error, 2),
        atMost('GMRES steps', Math.max(coarse.steps, fine.steps), 30),
        atMost('largest relative error of the hoop stress', fine.hoop, 0.04),
      ];
    },
  },
  {
    name: 'solid cantilevers',
    source: 'fine bilinear elements',
    full: true,
    async run(gpu) {
      const [long] = await run(gpu, block(2, 1, 64, 0.05), {}, 0);
      const [short] = await run(gpu, block(1, 3, 42, 0.06), {}, 0);
      return [
        nearly('compliance of the long', long.compliance, 35.96, 0.015),
        nearly('and of the short', short.compliance, 2.326, 0.05),
      ];
    },
  },
  {
    name: 'a short cantilever becomes two bars',
    source: `two bars at 45°, and ${PROTOTYPE}`,
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        setupOf('boundary-design', block(1, 3, 36, 0.06), { complianceLimit: 2, symmetry: ['y'] }),
        async (simulation) => {
          await simulation.run({ steps: 600 });
          const { volumeFraction, volume, compliance, complianceRatio } = flatten(await simulation.measure());
          const wall = (await simulation.field('density')).values.filter((_, element) => element % 36 === 0);
          const foot =
            wall.reduce((sum, share, row) => sum + share * Math.abs((row + 0.5) / 36 - 1.5), 0) /
            wall.reduce((a, b) => a + b);
          return [
            atMost('weight', volumeFraction, 0.31),
            atMost('compliance ratio', complianceRatio, 2),
            within('the feet from the middle', foot, 0.8, 1.1),
            nearly('compliance times area', compliance * volume, 4 * (1 - 0.3 ** 2), 0.15),
          ];
        },
      ),
  },
  {
    name: 'the same under a limit of 1.2',
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const history = await run(gpu, block(1, 3, 36, 0.06), { complianceLimit: 1.2, symmetry: ['y'] }, 600);
      return [
        atMost('weight', history[history.length - 1].volumeFraction, 0.62),
        atMost('largest compliance ratio', Math.max(...history.map(({ complianceRatio }) => complianceRatio)), 1.2),
      ];
    },
  },
  {
    name: 'fillets',
    source: 'Sethian and Wiegmann (2000), section 6.3.1',
    full: true,
    run: (gpu) =>
      simulate(gpu, setupOf('boundary-design', FILLET), async (simulation) => {
        const read = async (): Promise<Record<string, number>> => {
          const { values } = await simulation.field('stress');
          const nearCorner = values.filter(
            (_, element) => Math.hypot((element % 120) - 35.5, Math.floor(element / 120) - 47.5) < 12,
          );
          return { ...flatten(await simulation.measure()), corner: Math.max(...nearCorner) };
        };
        const first = await read();
        await simulation.run({ steps: 600 });
        const last = await read();
        return [
          atMost('share left of the stress at the corner', last.corner / first.corner, 0.65),
          atMost('of the compliance', last.compliance / first.compliance, 1),
          atMost('and of the weight', last.volume / first.volume, 1),
        ];
      }),
  },
];
