import type { Gpu } from '../../../../../gpu/core/device.ts';
import { pointsOf } from '../../../../geometry/meshes.ts';
import { distance } from '../../../../geometry/vectors.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, holds, near, type Reading, within } from '../../../support/reading.ts';
import { type Scalars, type Setup, scalarsAfter, scalarsOf, simulate } from '../../../support/simulate.ts';
import { indices, largestError, largestRelativeRise, maxAbs, sum } from '../../../support/statistics.ts';
import { ENERGY_THEOREM, liquidAfter, radians, runToRest } from './drops.ts';

const FLOOR: Shape = { type: 'box', min: [-99, -99, -99], max: [99, 99, 0], role: 'solid' };

/** Makes a scene with cubic cells of side h. The time step is the default, 4 h², unless it is given. */
function inBox({ min, max, h }: { min: number[]; max: number[]; h: number }, shapes: Shape[], params: Params): Setup {
  const cells = max.map((end, axis) => Math.round((end - min[axis]) / h));
  return { model: 'wetting', domain: { min, max, cells }, shapes, params };
}

function ball(radius: number, height = 0): Shape {
  return { type: 'ball', center: [0, 0, height], radius };
}

function cosDegrees(degrees: number): number {
  return Math.cos(radians(degrees));
}

function acosDegrees(cosine: number): number {
  return (Math.acos(cosine) * 180) / Math.PI;
}

/** Gives the radius of the spherical cap with this contact angle and the volume of a hemisphere of radius 1. */
function capRadius(degrees: number): number {
  const cosine = cosDegrees(degrees);
  return Math.cbrt(2 / (2 - 3 * cosine + cosine ** 3));
}

const quarterDropCheck: Check = {
  name: 'a quarter of a drop between two walls, in 3D',
  source: ["Closed form: the drop rests at Young's angle.", ENERGY_THEOREM],
  run(gpu) {
    const setup = inBox({ min: [0, 0, -16], max: [24, 24, 28], h: 1 }, [FLOOR, ball(16)], { contactAngle: 120 });
    return simulate(gpu, setup, async (simulation) => {
      const first = await scalarsOf(simulation);
      const energies = [first.energy];
      while ((await simulation.run({ steps: simulation.steps + 8 })) === 'stop' && simulation.steps < 2000) {
        energies.push((await simulation.measure()).energy);
      }
      const last = await scalarsOf(simulation);
      return [
        near('apparent angle', last.apparentAngle, 120, 1),
        near('relative change of the volume', last.volume / first.volume - 1, 0, 1e-5),
        atMost('largest relative rise of the energy', largestRelativeRise(energies), 1e-5),
      ];
    });
  },
};

const youngChecks = [
  { angle: 60, tolerance: 3.5 },
  { angle: 90, tolerance: 2.5 },
  { angle: 120, tolerance: 1 },
  { angle: 150, tolerance: 2 },
].map(
  ({ angle, tolerance }): Check => ({
    name: `a hemisphere on a flat wall of ${angle} degrees`,
    source: "Closed form: the drop rests at Young's angle, with the pressure 2/R of a cap of its volume.",
    full: true,
    async run(gpu) {
      const setup = inBox({ min: [-32, -32, -16], max: [32, 32, 32], h: 1 }, [FLOOR, ball(16)], {
        contactAngle: angle,
      });
      const { measures, hasConverged } = await runToRest(gpu, setup);
      return [
        holds('the drop comes to rest', hasConverged),
        near('apparent angle', measures.apparentAngle, angle, tolerance),
        near("pressure times the cap's radius", measures.pressure * 16 * capRadius(angle), 2, 0.12),
      ];
    },
  }),
);

/** Makes the first scene of Xu and Ying (2021). */
function paperDrop(params: Params): Setup {
  const box = { min: [-1, -1, -0.75], max: [1, 1, 1.25], h: 1 / 32 };
  return inBox(box, [FLOOR, ball(0.3)], { contactAngle: 120, ...params });
}

/** The paper's drop should end as the part of this sphere that is above the wall. */
const EXACT_CAP = { radius: 0.3 * capRadius(120), height: -0.3 * capRadius(120) * cosDegrees(120) };

/** Gives the largest distance from the exact cap, among the points of the surface that are two cells clear of the wall. */
function capError(gpu: Gpu, params: Params): Promise<number> {
  return simulate(gpu, paperDrop(params), async (simulation) => {
    await simulation.run({ steps: 3000 });
    const freeSurface = pointsOf(await simulation.surface()).filter(([, , z]) => z > 2 / 32);
    return maxAbs(freeSurface.map((point) => distance(point, [0, 0, EXACT_CAP.height]) - EXACT_CAP.radius));
  });
}

const capCheck: Check = {
  name: 'the distance from the exact cap, h = 1/32',
  source: [
    'Closed form: the drop rests as a spherical cap.',
    'Published: Xu and Ying (2021), Table 2, for the bound on Algorithm 2.',
  ],
  full: true,
  async run(gpu) {
    const algorithm2 = { kernel: 'gaussian', threshold: 'binary', dt: 1 / 32, halvings: 6 };
    return [
      atMost("largest distance with the paper's Algorithm 2", await capError(gpu, algorithm2), 0.0778),
      atMost('largest distance with the two-scale kernel', await capError(gpu, {}), 0.008),
    ];
  },
};

/** The spokes are centred on the axes, so that the walls mirror a quarter of the scene into the whole. */
const SPOKES =
  'min(min(hypot(x, y) - 0.2, 0.8 - hypot(x, y)), hypot(x, y)*(abs(mod(20*atan2(y, x) + pi, 2*pi) - pi) - pi/3))';

const spokeChecks = [
  { spokeAngle: 60, floorAngle: 120, published: 96.3 },
  { spokeAngle: 90, floorAngle: 120, published: 106.3 },
  { spokeAngle: 30, floorAngle: 60, published: 47.4 },
].map(
  ({ spokeAngle, floorAngle, published }): Check => ({
    name: `twenty spokes of ${spokeAngle} degrees on ${floorAngle}`,
    source: [
      "Closed form: by Cassie's law, the cosine of the angle is the mean cosine along the contact line.",
      'Published: Xu and Ying (2021), Table 4, for the Gaussian kernel.',
    ],
    full: true,
    async run(gpu) {
      const spokes: Shape = {
        type: 'extrusion',
        from: -1,
        to: 0,
        profile: [{ type: 'formula', inside: SPOKES }],
        role: 'solid',
        contactAngle: spokeAngle,
      };
      const box = { min: [0, 0, -0.375], max: [1, 1, 0.875], h: 1 / 48 };
      const restWith = async (kernel: string): Promise<Scalars> =>
        (await runToRest(gpu, inBox(box, [FLOOR, spokes, ball(0.5)], { contactAngle: floorAngle, kernel }))).measures;
      const cassieAngle = acosDegrees((cosDegrees(spokeAngle) + 2 * cosDegrees(floorAngle)) / 3);
      const twoScale = await restWith('two-scale');
      const gaussian = await restWith('gaussian');
      return [
        near('apparent angle with the two-scale kernel', twoScale.apparentAngle, cassieAngle, 2.5),
        near("Cassie's angle as the run reports it", twoScale.cassieAngle, cassieAngle, 1.5),
        near('apparent angle with the Gaussian kernel', gaussian.apparentAngle, published, 1.5),
      ];
    },
  }),
);

const grooveChecks = [70, 110].map(
  (angle): Check => ({
    name: `a ridge across grooves of ${angle} degrees`,
    source: "Closed form: by Wenzel's law, the cosine of the angle is multiplied by the roughness, √2.",
    full: true,
    async run(gpu) {
      const groove: Shape = { type: 'formula', inside: 'z - 4 + abs(y - 8)', role: 'solid' };
      const ridge: Shape = {
        type: 'stroke',
        points: [
          [0, -9, 0],
          [0, 25, 0],
        ],
        width: 64,
      };
      const setup = inBox({ min: [0, 0, -24], max: [72, 16, 56], h: 1 }, [groove, ridge], { contactAngle: angle });
      const { measures } = await runToRest(gpu, setup);
      const wenzelAngle = acosDegrees(Math.SQRT2 * cosDegrees(angle));
      return [
        near('apparent angle', measures.apparentAngle, wenzelAngle, 3),
        near("Wenzel's angle as the run reports it", measures.wenzelAngle, wenzelAngle, 1.5),
      ];
    },
  }),
);

/** Gives the filled fraction of the room in the valleys, which lie below z = 0, within 16 cells of the drop's axis. */
async function valleyFill(simulation: Simulation): Promise<number> {
  const { values: solid, cells } = await simulation.field('solid');
  const { values: liquid } = await simulation.field('phase');
  const [columns, rows] = cells;
  const layersBelowZero = 24;
  const valleys = indices(layersBelowZero * columns * rows).filter(
    (cell) => Math.hypot(cell % columns, Math.floor(cell / columns) % rows) < 16,
  );
  return sum(valleys.map((cell) => liquid[cell])) / sum(valleys.map((cell) => 1 - solid[cell]));
}

const lotusCheck: Check = {
  name: 'a drop lifts out of the valleys of a lotus surface',
  source: 'Published: Xu and Ying (2021), section 4, in which the drop starts in the valleys and ends on the peaks.',
  full: true,
  run(gpu) {
    const lotus: Shape = { type: 'formula', inside: 'z - 0.1*cos(12*pi*x)*cos(12*pi*y)', role: 'solid' };
    const box = { min: [0, 0, -0.25], max: [0.5, 0.5, 0.75], h: 1 / 96 };
    return simulate(
      gpu,
      inBox(box, [lotus, ball(0.3)], { contactAngle: 135, kernel: 'gaussian' }),
      async (simulation) => {
        const initial = await valleyFill(simulation);
        await simulation.run({ steps: 600 });
        return [
          near('filled fraction of the valleys at the start', initial, 1, 0.01),
          atMost('filled fraction of the valleys at the end', await valleyFill(simulation), 0.01),
        ];
      },
    );
  },
};

const bricksCheck: Check = {
  name: 'bricks near the front against all bricks',
  source: 'Consistency: skipping the bricks far from the front changes nothing.',
  full: true,
  async run(gpu) {
    const readings: Reading[] = [];
    for (const kernel of ['gaussian', 'two-scale']) {
      const dense = await liquidAfter(gpu, paperDrop({ kernel, tiles: 'all' }), 30);
      const sparse = await liquidAfter(gpu, paperDrop({ kernel, tiles: 'front' }), 30);
      const difference = largestError(sparse.liquid, (cell) => dense.liquid[cell]);
      readings.push(atMost(`largest difference of the liquid, ${kernel} kernel`, difference, 1e-3));
    }
    return readings;
  },
};

const activeCellChecks = [
  { cellsPerUnit: 64, published: 3.13e5 },
  { cellsPerUnit: 128, published: 1.28e6 },
  { cellsPerUnit: 256, published: 5.17e6 },
].map(
  ({ cellsPerUnit, published }): Check => ({
    name: `the active cells of the final cap, h = 1/${cellsPerUnit}`,
    source: [
      'Published: Xu and Ying (2021), Table 3, with a quarter to spare.',
      "Closed form: the cells must at least cover the cap's surface, of area 3πR².",
    ],
    full: true,
    async run(gpu) {
      // The box is cut down to the cap and six bricks round it, which leaves the count as it is.
      const margin = 0.25 + 48 / cellsPerUnit;
      const box = {
        min: [-margin, -margin, 0.25 - margin],
        max: [margin, margin, margin + 0.125],
        h: 1 / cellsPerUnit,
      };
      const params = { contactAngle: 120, kernel: 'gaussian', tiles: 'front' };
      const { activeCells } = await scalarsAfter(
        gpu,
        inBox(box, [FLOOR, ball(EXACT_CAP.radius, EXACT_CAP.height)], params),
        0,
      );
      const surfaceCells = Math.ceil(3 * Math.PI * (EXACT_CAP.radius * cellsPerUnit) ** 2);
      return [within('active cells', activeCells, surfaceCells, 1.25 * published)];
    },
  }),
);

export const checksIn3d: Check[] = [
  quarterDropCheck,
  ...youngChecks,
  capCheck,
  ...spokeChecks,
  ...grooveChecks,
  lotusCheck,
  bricksCheck,
  ...activeCellChecks,
];
