import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative } from '../../../support/reading.ts';
import { crossingsOf, measuresAt, polar, type Setup, simulate } from '../../../support/simulate.ts';

/** A box about the origin. */
function onCells(cells: number[], h: number, shapes: Shape[], params: Params): Setup {
  const max = cells.map((count) => (count * h) / 2);
  return { model: 'surface-diffusion', domain: { min: max.map((end) => -end), max, cells }, shapes, params };
}

const usual = (shapes: Shape[], params: Params = {}, cells = [64, 64]): Setup =>
  onCells(cells, 0.05, shapes, { dt: 1e-4, ...params });
const ELLIPSE: Shape = { type: 'ellipse', center: [0, 0], radii: [1, 0.5] };
const disc = (x: number, y: number, radius: number): Shape => ({ type: 'ball', center: [x, y], radius });
const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;

/** The rate at which a ripple grows. It is the mean of the distances along rays, each times a weight. */
function growthRate(
  gpu: Gpu,
  setup: Setup,
  time: number,
  rays: { from: number[]; direction: number[]; weight: number }[],
): Promise<number> {
  return simulate(gpu, setup, async (simulation) => {
    const amplitude = async (): Promise<number> => {
      const ray = await crossingsOf(simulation, 'level');
      return mean(rays.map(({ from, direction, weight }) => weight * ray(from, direction)));
    };
    const first = await amplitude();
    await simulation.run({ time });
    return Math.log((await amplitude()) / first) / time;
  });
}

function ripple(mode: number, time: number, full: boolean): Check {
  return {
    name: `mode ${mode} of a circle`,
    source: 'it decays at m² (m² - 1) / R⁴',
    full,
    async run(gpu) {
      const shapes: Shape[] = [{ type: 'polygon', points: polar(2000, (angle) => 1 + 0.02 * Math.cos(mode * angle)) }];
      const rays = polar(120, () => 1).map(([x, y]) => ({
        from: [0, 0],
        direction: [x, y],
        weight: Math.cos(mode * Math.atan2(y, x)),
      }));
      return [
        nearRelative('rate', -(await growthRate(gpu, usual(shapes), time, rays)), mode ** 2 * (mode ** 2 - 1), 0.07),
      ];
    },
  };
}

function neighbours(steps: number, full: boolean): Check {
  return {
    name: `two discs 1.5 cells apart, for ${steps} steps`,
    source: 'a disc is at rest',
    full,
    run: (gpu) =>
      simulate(gpu, usual([disc(-0.5375, 0, 0.5), disc(0.5375, 0, 0.5)]), async (simulation) => {
        const radii = async (): Promise<number[]> => {
          const ray = await crossingsOf(simulation, 'level');
          return [-0.5375, 0.5375].flatMap((x) => polar(48, () => 1).map((direction) => ray([x, 0], direction)));
        };
        const before = await radii();
        await simulation.step(steps);
        const moves = (await radii()).map((radius, index) => Math.abs(radius - before[index]) / 0.05);
        return [
          exactly('bodies', (await simulation.measure()).bodies, 2),
          atMost('greatest move in cells', Math.max(...moves), 0.05),
        ];
      }),
  };
}

function cylinder(wavelength: number, rate: number): Check {
  return {
    name: `a cylinder with a ripple of length ${wavelength}`,
    source: 'it grows at k² (1/R² - k²)',
    full: true,
    async run(gpu) {
      const k = (2 * Math.PI) / wavelength;
      const layers = Math.round(wavelength / 0.1);
      const setup = onCells(
        [28, 28, layers],
        0.1,
        [{ type: 'formula', inside: `hypot(x, y) - 0.55 - 0.02*cos(${k}*z)` }],
        { dt: 1e-3 },
      );
      const heights = Array.from({ length: layers }, (_, layer) => 0.1 * (layer + 0.5) - wavelength / 2);
      const rays = heights.flatMap((z) =>
        polar(20, () => 1).map(([x, y]) => ({ from: [0, 0, z], direction: [x, y, 0], weight: Math.cos(k * z) })),
      );
      return [
        nearRelative(
          'rate',
          await growthRate(gpu, { ...setup, domain: { ...setup.domain, boundary: 'periodic' } }, 0.04, rays),
          rate,
          0.1,
        ),
      ];
    },
  };
}

export const checks: Check[] = [
  ripple(5, 0.002, false),
  neighbours(10, false),
  ripple(3, 0.01, true),
  neighbours(200, true),
  {
    name: 'an ellipse rounds off',
    source: 'spectral front tracking in f64',
    full: true,
    run: (gpu) =>
      simulate(gpu, usual([ELLIPSE]), async (simulation) => {
        const { volume } = await simulation.measure();
        const readings = [];
        for (const [time, long, short] of [
          [0.005, 0.9173, 0.5174],
          [0.03, 0.7744, 0.6419],
        ]) {
          await simulation.run({ time });
          const ray = await crossingsOf(simulation, 'level');
          readings.push(
            near(`long axis at ${time}`, ray([0, 0], [1, 0]), long, 0.004),
            near(`short axis at ${time}`, ray([0, 0], [0, 1]), short, 0.004),
          );
        }
        const [first, last] = await measuresAt(gpu, usual([ELLIPSE], { preserveVolume: false }), [0, 300]);
        return [
          ...readings,
          nearRelative('area', (await simulation.measure()).volume, volume, 1e-5),
          nearRelative('area with no correction', last.volume, first.volume, 0.01),
        ];
      }),
  },
  {
    name: 'each body keeps its area, and a merged one their sum',
    source: 'the law conserves them',
    full: true,
    async run(gpu) {
      const [first, last] = (await measuresAt(gpu, usual([ELLIPSE, disc(0.6, 1.1, 0.3)]), [0, 100])).map(
        ({ volumes }) => volumes as number[],
      );
      const pair: Shape[] = [{ type: 'ellipse', center: [-0.5, 0], radii: [0.5, 1.5] }, disc(0.85, 0, 0.6)];
      const [apart, merged] = await measuresAt(gpu, usual(pair, { dt: 1e-3 }, [80, 80]), [0, 120]);
      return [
        ...first.map((area, body) => nearRelative(`area of body ${body}`, last[body], area, 1e-4)),
        exactly('bodies before the merge', apart.bodies, 2),
        exactly('bodies after it', merged.bodies, 1),
        nearRelative('their area', merged.volume, apart.volume, 1e-4),
      ];
    },
  },
  {
    name: 'degree 2 of a sphere',
    source: 'it decays at l (l + 1) (l - 1) (l + 2) / R⁴',
    full: true,
    async run(gpu) {
      const shapes: Shape[] = [
        { type: 'formula', inside: 'hypot(x, y, z) - 0.8 - 0.02*(1.5*z^2/(x^2 + y^2 + z^2) - 0.5)' },
      ];
      // Gauss's three points sum the polynomial to nothing, so the mean radius drops out.
      const rays = [
        [-Math.sqrt(0.6), 5],
        [0, 8],
        [Math.sqrt(0.6), 5],
      ].flatMap(([z, weight]) =>
        polar(40, () => Math.sqrt(1 - z * z)).map(([x, y]) => ({
          from: [0, 0, 0],
          direction: [x, y, z],
          weight: weight * (1.5 * z * z - 0.5),
        })),
      );
      return [
        nearRelative(
          'rate',
          -(await growthRate(gpu, onCells([32, 32, 32], 0.1, shapes, { dt: 5e-4 }), 0.01, rays)),
          58.6,
          0.15,
        ),
      ];
    },
  },
  cylinder(4.8, 2.73),
  cylinder(2.4, -24.3),
  {
    name: 'a dumbbell pinches off',
    source: 'symmetry, and axisymmetric front tracking in f64, which pinches at t = 0.00055',
    full: true,
    async run(gpu) {
      const balls = [-0.9, 0.9].map((x): Shape => ({ type: 'ball', center: [x, 0, 0], radius: 0.45 }));
      const bar: Shape = {
        type: 'stroke',
        points: [
          [-0.9, 0, 0],
          [0.9, 0, 0],
        ],
        width: 0.26,
      };
      const [first, before, after, last] = await measuresAt(
        gpu,
        usual([...balls, bar], {}, [64, 28, 28]),
        [0, 4, 8, 16],
      );
      const volumes = last.volumes as number[];
      return [
        exactly('bodies at t = 0.0004', before.bodies, 1),
        exactly('bodies at t = 0.0008', after.bodies, 2),
        exactly('bodies at last', last.bodies, 2),
        nearRelative('the volume of one, against the other', volumes[0], volumes[volumes.length - 1], 0.01),
        nearRelative('their total', last.volume, first.volume, 1e-3),
      ];
    },
  },
];
