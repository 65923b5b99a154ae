import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import framesShader from '../../../../../shaders/models/curvature/matrix-mbo/project-given.wgsl';
import { cross, dot, plus, scaled, type Vector } from '../../../../geometry/vectors.ts';
import { gridOf, type Params, type Shape } from '../../../../scene/scene.ts';
import { generator } from '../../../../scene/shapes/voronoi.ts';
import type { FieldValues } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative, type Reading } from '../../../support/reading.ts';
import { everyStep, measuresAt, type Setup, simulate } from '../../../support/simulate.ts';

const where = (inside: string): Shape => ({ type: 'formula', inside });
const unit = (vector: Vector): number[] => scaled(vector, 1 / Math.hypot(...vector));

function onTorus(shapes: Shape[], params: Params, cells = 256): Setup {
  const domain = { min: [-0.5, -0.5], max: [0.5, 0.5], cells: [cells, cells] };
  return { model: 'matrix-mbo', domain, shapes, params: { dt: 0.002, threshold: 'binary', ...params } };
}

function onSurface(surface: Shape, half: number, region: Shape, params: Params): Setup {
  const domain = { min: [-half, -half, -half], max: [half, half, half], cells: [64, 64, 64] };
  return { model: 'matrix-mbo', domain, shapes: [{ ...surface, role: 'surface' }, region], params };
}

const onSphere = (region: Shape, params: Params): Setup =>
  onSurface({ type: 'ball', center: [0, 0, 0], radius: 1 }, 1.6, region, { dt: 0.01, threshold: 'binary', ...params });

/** The centres of a field's cells with their values, in 3D only for those within a cell of the unit sphere. */
function cellsOf(field: FieldValues): { point: number[]; value: number; cell: number }[] {
  const grid = gridOf(field);
  const all = Array.from(field.values, (value, cell) => ({ point: centreOf(grid, cell), value, cell }));
  return grid.cells.length === 2
    ? all
    : all.filter(({ point }) => Math.abs(Math.hypot(...point) - 1) < grid.spacing[0]);
}

const worst = (errors: number[]): number => errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0);

/** The share of a region by which it differs from where a test holds. */
function mismatch(phase: FieldValues, isInside: (point: Vector) => boolean): number {
  const cells = cellsOf(phase);
  return (
    cells.filter(({ point, value }) => value > 0.5 !== isInside(point)).length /
    cells.filter(({ value }) => value > 0.5).length
  );
}

/** Matrices are made from their singular value decompositions, so both projections are known. */
async function projections(gpu: Gpu): Promise<Reading[]> {
  const count = 20_000;
  const random = generator(1);
  const direction = (): number[] => unit([0, 1, 2].map(() => random() - 0.5));
  const rotation = (): number[][] => {
    const first = direction();
    const third = unit(cross(first, direction()));
    return [first, cross(third, first), third];
  };
  const cases = Array.from({ length: count }, (_, index) => {
    const u = rotation();
    const v = rotation();
    const made = (values: number[]): number[] =>
      [0, 1, 2].flatMap((column) => [
        ...u.reduce((sum, axis, k) => plus(sum, axis, values[k] * v[k][column]), [0, 0, 0]),
        0,
      ]);
    const least = (index % 2 ? 1 : -1) * 10 ** (-1 - 5 * random());
    return {
      given: made([1, index % 5 ? 0.1 + 0.9 * random() : 1, least]),
      wanted: [...made([1, 1, 1]), ...made([1, 1, -1])],
    };
  });
  const found = await withScope(gpu, async (scope) => {
    const bind = {
      given: scope.buffer('matrices', Float32Array.from(cases.flatMap(({ given }) => given))),
      projected: scope.buffer('projections', 96 * count),
    };
    await scope.run([
      { label: 'project', kernel: 'projectGiven', shaders: [framesShader], constants: { SIZE: 3 }, bind, over: count },
    ]);
    return bind.projected.readFloats(24 * count);
  });
  return [
    atMost('the worst entry', worst(cases.flatMap(({ wanted }) => wanted).map((entry, at) => entry - found[at])), 1e-5),
  ];
}

const WALLS = where('0.25*abs(sin(2.5*pi*y)) + 0.2 - abs(x)');
const both = (angle: string): Params => ({ angle, outerAngle: angle });
/** The paper's two frames differ by a reflection and a turn of this many degrees, which is all that the flow feels. */
const PAIR = { size: 3, angle: 6.6205 };
const AXIS = [1 / 3, 2 / 3, 2 / 3];
const HEIGHT = '((x + 2*y + 2*z)/3)';

function risesOf(energies: number[]): Reading {
  return atMost(
    'the greatest rise of the energy',
    Math.max(0, ...energies.slice(1).map((energy, step) => energy - energies[step])) / energies[0],
    2e-6,
  );
}

export const checks: Check[] = [
  {
    name: 'the nearest rotation and reflection',
    source: 'matrices built from their singular values',
    run: projections,
  },
  {
    name: 'a wound field',
    source: 'E = (2/τ)(1 - exp(-20π²τ))',
    run: (gpu) =>
      simulate(gpu, onTorus([where('-1')], { angle: '360*(x + 2*y)' }), async (simulation) => {
        await simulation.step(50);
        const { energy, turnsAlongX, turnsAlongY } = await simulation.measure();
        const errors = cellsOf(await simulation.field('a21')).map(
          ({ point: [x, y], value }) => value - Math.sin(2 * Math.PI * (x + 2 * y)),
        );
        return [
          atMost('its change', worst(errors), 1e-4),
          near('energy', energy, 326.1745, 0.01),
          exactly('turns along x', Number(turnsAlongX), 1),
          exactly('turns along y', Number(turnsAlongY), 2),
        ];
      }),
  },
  {
    name: 'twist drives a straight wall',
    source: 'closed form: 0.012495 a step',
    async run(gpu) {
      const [{ volume }] = await measuresAt(
        gpu,
        onTorus([{ type: 'box', min: [-0.25, -0.5], max: [0.25, 0.5] }], { outerAngle: '720*y' }),
        [5],
      );
      return [near('area', volume, 0.625, 0.015)];
    },
  },
  {
    name: 'a disc between two even fields',
    source: 'the closed form of scalar MBO',
    full: true,
    async run(gpu) {
      const angles = { angle: (0.7 * 180) / Math.PI, outerAngle: (-1.1 * 180) / Math.PI };
      const [{ volume }] = await measuresAt(
        gpu,
        onTorus([{ type: 'ball', center: [0, 0], radius: 0.3 }], angles, 512),
        [10],
      );
      return [nearRelative('area', volume, 0.1558, 0.005)];
    },
  },
  {
    name: 'two walls straighten',
    source: 'E = 8/√(πτ)',
    full: true,
    async run(gpu) {
      const measures = await measuresAt(gpu, onTorus([WALLS], both('180*sin(2*pi*y)')), everyStep(200));
      return [
        near('energy', measures[200].energy, 100.93, 0.2),
        near('their length', measures[200].perimeter, 2, 0.01),
        risesOf(measures.map(({ energy }) => energy)),
      ];
    },
  },
  {
    name: 'two wound walls vanish',
    source: 'E = (2/τ)(1 - exp(-4π²τ)); the step is from an independent prototype',
    full: true,
    async run(gpu) {
      const measures = await measuresAt(gpu, onTorus([WALLS], { ...both('360*y'), dt: 0.003 }), everyStep(150));
      const { energy, turnsAlongX, turnsAlongY } = measures[150];
      return [
        near(
          'the step at which they do',
          measures.findIndex(({ volume }) => volume === 0),
          71,
          5,
        ),
        near('energy', energy, 74.46, 0.02),
        exactly('turns along x', Number(turnsAlongX), 0),
        exactly('turns along y', Number(turnsAlongY), 1),
        risesOf(measures.map((each) => each.energy)),
      ];
    },
  },
  {
    name: 'a flower of fixed area',
    source: 'it ends as a disc',
    full: true,
    run(gpu) {
      const params = { ...both('90*sin(2*pi*(x + y))'), dt: 0.0078125, preserveVolume: true };
      return simulate(
        gpu,
        onTorus([where('hypot(x, y) - 0.3 - 0.06*sin(6*atan2(y, x))')], params),
        async (simulation) => {
          const { volume } = await simulation.measure();
          await simulation.step(100);
          const phase = await simulation.field('phase');
          const inside = cellsOf(phase).filter(({ value }) => value > 0.5);
          const centre = inside.reduce((sum, { point }) => plus(sum, point, 1 / inside.length), [0, 0]);
          return [
            exactly('area', (await simulation.measure()).volume, volume),
            atMost(
              'mismatch',
              mismatch(phase, ([x, y]) => Math.PI * ((x - centre[0]) ** 2 + (y - centre[1]) ** 2) < volume),
              0.01,
            ),
          ];
        },
      );
    },
  },
  {
    name: 'an octant of fixed area',
    source: 'it ends as a cap of area π/2',
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        onSphere({ type: 'box', min: [-2, -2, 0], max: [0, 0, 2] }, { ...PAIR, preserveVolume: true }),
        async (simulation) => {
          await simulation.step(20);
          const isInCap = (point: Vector): boolean => dot(unit(point), unit([-1, -1, 1])) > 0.75;
          return [
            nearRelative('area', (await simulation.measure()).volume, Math.PI / 2, 0.01),
            atMost('mismatch', mismatch(await simulation.field('phase'), isInCap), 0.02),
          ];
        },
      ),
  },
  {
    name: 'heat on a sphere',
    source: 'f64 quadrature of the extension of a Legendre polynomial',
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        onSphere(where('-1'), { angle: `180/pi*asin(min(1, (35*${HEIGHT}^4 - 30*${HEIGHT}^2 + 3)/8))` }),
        async (simulation) => {
          // A diffused rotation is the next one times half the gain.
          const { values: gains } = await simulation.field('gain');
          await simulation.step();
          const errors = cellsOf(await simulation.field('a21')).map(({ point, value, cell }) => {
            const height = dot(unit(point), AXIS);
            return (value * gains[cell]) / 2 - (0.81751 * (35 * height ** 4 - 30 * height ** 2 + 3)) / 8;
          });
          return [atMost('the worst error', worst(errors), 5e-4)];
        },
      ),
  },
  {
    name: 'a cap shrinks',
    source: 'cos θ = exp(t)/2 in the limit',
    full: true,
    async run(gpu) {
      const [{ volume }] = await measuresAt(
        gpu,
        onSphere(where(`0.5*hypot(hypot(x, y), z) - ${HEIGHT}`), { size: 1 }),
        [30],
      );
      return [near('cos θ', 1 - volume / (2 * Math.PI), 0.6753, 0.004)];
    },
  },
  {
    name: 'a wall finds the waist of a peanut',
    source: 'symmetry; its area is 33.099',
    full: true,
    async run(gpu) {
      const peanut = where('y^2 + z^2 - (1 + x^2)*(4 - x^2)/4');
      const end = where('sqrt((y^2 + z^2)*(y^2 + 0.1)/1.5) - x');
      const [first, last] = await measuresAt(gpu, onSurface(peanut, 3.05, end, { size: 1, dt: 0.032 }), [0, 250]);
      return [
        near('its share at first', first.volume / 33.099, 0.32, 0.01),
        near('and at last', last.volume / 33.099, 0.5, 0.01),
      ];
    },
  },
];
