import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative, type Reading } from '../../../support/reading.ts';
import { crossingsOf, measuresAt, periodic, polar, type Setup, simulate } from '../../../support/simulate.ts';
import { indices, largestError, mean } from '../../../support/statistics.ts';

const FINE = 0.05;
const COARSE = 0.1;
const ELLIPSE: Shape = { type: 'ellipse', center: [0, 0], radii: [1, 0.5] };

/** Makes a box about the origin, with cells of side h. */
function centredScene(shapes: Shape[], params: Params = {}, { cells = [64, 64], h = FINE } = {}): Setup {
  const max = cells.map((count) => (count * h) / 2);
  const domain = { min: max.map((end) => -end), max, cells };
  return { model: 'surface-diffusion', domain, shapes, params: { dt: 1e-4, ...params } };
}

function disc(center: number[], radius: number): Shape {
  return { type: 'ball', center, radius };
}

function directions(count: number): number[][] {
  return polar(count, () => 1);
}

/** The amplitude of a ripple is the mean of the distances to the front along some rays, each times its weight. */
interface Ray {
  readonly from: number[];
  readonly direction: number[];
  readonly weight: number;
}

function growthRate(gpu: Gpu, setup: Setup, time: number, rays: Ray[]): Promise<number> {
  return simulate(gpu, setup, async (simulation) => {
    const amplitude = async (): Promise<number> => {
      const distanceToFront = await crossingsOf(simulation, 'level');
      return mean(rays.map(({ from, direction, weight }) => weight * distanceToFront(from, direction)));
    };
    const initial = await amplitude();
    await simulation.run({ time });
    return Math.log((await amplitude()) / initial) / time;
  });
}

function circleRippleCheck({ mode, time, full }: { mode: number; time: number; full: boolean }): Check {
  return {
    name: `mode ${mode} of a circle`,
    source: 'Closed form: a small ripple of mode m decays at the rate m² (m² - 1) / R⁴.',
    full,
    async run(gpu) {
      const rippled: Shape = { type: 'polygon', points: polar(2000, (angle) => 1 + 0.02 * Math.cos(mode * angle)) };
      const rays = directions(120).map(([x, y]) => ({
        from: [0, 0],
        direction: [x, y],
        weight: Math.cos(mode * Math.atan2(y, x)),
      }));
      const decayRate = -(await growthRate(gpu, centredScene([rippled]), time, rays));
      return [nearRelative('decay rate of the ripple', decayRate, mode ** 2 * (mode ** 2 - 1), 0.07)];
    },
  };
}

function neighboursCheck({ steps, full }: { steps: number; full: boolean }): Check {
  const centres = [-0.5375, 0.5375].map((x) => [x, 0]);
  const radiiOf = async (simulation: Simulation): Promise<number[]> => {
    const distanceToFront = await crossingsOf(simulation, 'level');
    return centres.flatMap((centre) => directions(48).map((direction) => distanceToFront(centre, direction)));
  };
  return {
    name: `two discs 1.5 cells apart, for ${steps} steps`,
    source: 'Closed form: a disc is at rest, whatever lies beside it.',
    full,
    run: (gpu) =>
      simulate(gpu, centredScene(centres.map((centre) => disc(centre, 0.5))), async (simulation) => {
        const before = await radiiOf(simulation);
        await simulation.step(steps);
        const motion = largestError(await radiiOf(simulation), (ray) => before[ray]) / FINE;
        const { bodies } = await simulation.measure();
        return [exactly('bodies at the end', bodies, 2), atMost('largest motion of the front, in cells', motion, 0.05)];
      }),
  };
}

function cylinderCheck({ wavelength, rate }: { wavelength: number; rate: number }): Check {
  return {
    name: `a cylinder with a ripple of length ${wavelength}`,
    source: 'Closed form: a small ripple of wavenumber k grows at the rate k² (1/R² - k²).',
    full: true,
    async run(gpu) {
      const k = (2 * Math.PI) / wavelength;
      const layers = Math.round(wavelength / COARSE);
      const cylinder: Shape = { type: 'formula', inside: `hypot(x, y) - 0.55 - 0.02*cos(${k}*z)` };
      const setup = periodic(centredScene([cylinder], { dt: 1e-3 }, { cells: [28, 28, layers], h: COARSE }));
      const heights = indices(layers).map((layer) => COARSE * (layer + 0.5) - wavelength / 2);
      const rays = heights.flatMap((z) =>
        directions(20).map(([x, y]) => ({ from: [0, 0, z], direction: [x, y, 0], weight: Math.cos(k * z) })),
      );
      return [nearRelative('growth rate of the ripple', await growthRate(gpu, setup, 0.04, rays), rate, 0.1)];
    },
  };
}

const ELLIPSE_SEMI_AXES = [
  { time: 0.005, major: 0.9173, minor: 0.5174 },
  { time: 0.03, major: 0.7744, minor: 0.6419 },
];

/** The three-point Gauss rule in z sums the Legendre polynomial P2 to zero, so the mean radius drops out. */
const LEGENDRE_RAYS = [
  { z: -Math.sqrt(0.6), weight: 5 },
  { z: 0, weight: 8 },
  { z: Math.sqrt(0.6), weight: 5 },
].flatMap(({ z, weight }) =>
  polar(40, () => Math.sqrt(1 - z * z)).map(
    ([x, y]): Ray => ({ from: [0, 0, 0], direction: [x, y, z], weight: weight * (1.5 * z * z - 0.5) }),
  ),
);

export const checks: Check[] = [
  circleRippleCheck({ mode: 5, time: 0.002, full: false }),
  neighboursCheck({ steps: 10, full: false }),
  circleRippleCheck({ mode: 3, time: 0.01, full: true }),
  neighboursCheck({ steps: 200, full: true }),
  {
    name: 'an ellipse rounds off',
    source: ['Closed form: surface diffusion conserves area.', 'Recorded value: the semi-axes.'],
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      await simulate(gpu, centredScene([ELLIPSE]), async (simulation) => {
        const { volume } = await simulation.measure();
        for (const { time, major, minor } of ELLIPSE_SEMI_AXES) {
          await simulation.run({ time });
          const distanceToFront = await crossingsOf(simulation, 'level');
          readings.push(
            near(`semi-major axis at t = ${time}`, distanceToFront([0, 0], [1, 0]), major, 0.004),
            near(`semi-minor axis at t = ${time}`, distanceToFront([0, 0], [0, 1]), minor, 0.004),
          );
        }
        readings.push(nearRelative('final area', (await simulation.measure()).volume, volume, 1e-5));
      });
      const [first, last] = await measuresAt(gpu, centredScene([ELLIPSE], { preserveVolume: false }), [0, 300]);
      return [...readings, nearRelative('final area without the volume correction', last.volume, first.volume, 0.01)];
    },
  },
  {
    name: 'each body keeps its area, and a merged one their sum',
    source: 'Closed form: surface diffusion conserves the area of each body.',
    full: true,
    async run(gpu) {
      const [first, last] = await measuresAt(gpu, centredScene([ELLIPSE, disc([0.6, 1.1], 0.3)]), [0, 100]);
      const initialAreas = first.volumes as number[];
      const finalAreas = last.volumes as number[];
      const pair: Shape[] = [{ type: 'ellipse', center: [-0.5, 0], radii: [0.5, 1.5] }, disc([0.85, 0], 0.6)];
      const [apart, merged] = await measuresAt(gpu, centredScene(pair, { dt: 1e-3 }, { cells: [80, 80] }), [0, 120]);
      return [
        ...initialAreas.map((area, body) => nearRelative(`final area of body ${body}`, finalAreas[body], area, 1e-4)),
        exactly('bodies before the merge', apart.bodies, 2),
        exactly('bodies after the merge', merged.bodies, 1),
        nearRelative('area of the merged body', merged.volume, apart.volume, 1e-4),
      ];
    },
  },
  {
    name: 'degree 2 of a sphere',
    source: 'Closed form: a small spherical harmonic of degree l decays at the rate l (l + 1) (l - 1) (l + 2) / R⁴.',
    full: true,
    async run(gpu) {
      const rippled: Shape = {
        type: 'formula',
        inside: 'hypot(x, y, z) - 0.8 - 0.02*(1.5*z^2/(x^2 + y^2 + z^2) - 0.5)',
      };
      const setup = centredScene([rippled], { dt: 5e-4 }, { cells: [32, 32, 32], h: COARSE });
      return [
        nearRelative('decay rate of the ripple', -(await growthRate(gpu, setup, 0.01, LEGENDRE_RAYS)), 58.6, 0.15),
      ];
    },
  },
  cylinderCheck({ wavelength: 4.8, rate: 2.73 }),
  cylinderCheck({ wavelength: 2.4, rate: -24.3 }),
  {
    name: 'a dumbbell pinches off',
    source: [
      'Closed form: the volume is conserved, and by symmetry the two parts are equal.',
      'Recorded value: the neck breaks between t = 0.0004 and 0.0008.',
    ],
    full: true,
    async run(gpu) {
      const ends = [-0.9, 0.9].map((x) => [x, 0, 0]);
      const shapes: Shape[] = [
        ...ends.map((center): Shape => ({ type: 'ball', center, radius: 0.45 })),
        { type: 'stroke', points: ends, width: 0.26 },
      ];
      const setup = centredScene(shapes, {}, { cells: [64, 28, 28] });
      const [first, before, after, last] = await measuresAt(gpu, setup, [0, 4, 8, 16]);
      const volumes = last.volumes as number[];
      return [
        exactly('bodies at t = 0.0004', before.bodies, 1),
        exactly('bodies at t = 0.0008', after.bodies, 2),
        exactly('bodies at t = 0.0016', last.bodies, 2),
        nearRelative("volume of one part, against the other's", volumes[0], volumes[volumes.length - 1], 0.01),
        nearRelative('final total volume', last.volume, first.volume, 1e-3),
      ];
    },
  },
];
