import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params } from '../../../../scene/scene.ts';
import references from '../../../references.json';
import type { Check } from '../../../support/check.ts';
import { atMost, near, nearRelative, type Reading } from '../../../support/reading.ts';
import { type Scalars, scalarsAfter } from '../../../support/simulate.ts';
import { indices } from '../../../support/statistics.ts';
import {
  cantilever,
  inElements,
  L_BRACKET,
  lattice,
  load,
  mbbBeam,
  pointLoad,
  type Structure,
  setupOf,
  support,
} from '../support/scenes.ts';
import { bucklingChecks } from './buckling.ts';

const DIRECT_SOLVE = 'Reference program: scripts/references/elasticity.py.';
const ITERATION_BOUND = 'Requirement: the bounds on the iterations from a cold start.';
const { solidCompliance } = references.elasticity;

function solve(gpu: Gpu, structure: Structure, params: Params = {}): Promise<Scalars> {
  return scalarsAfter(gpu, setupOf('elasticity', structure, params), 0);
}

interface Beam {
  readonly name: string;
  readonly structure: Structure;
  readonly compliance: number;
  readonly relativeTolerance: number;
  readonly maxIterations: number;
}

async function beamReadings(gpu: Gpu, beams: Beam[]): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const { name, structure, compliance, relativeTolerance, maxIterations } of beams) {
    const measures = await solve(gpu, structure);
    readings.push(
      nearRelative(`compliance of the ${name}`, measures.compliance, compliance, relativeTolerance),
      atMost(`solver iterations for the ${name}`, measures.solverSteps, maxIterations),
    );
  }
  return readings;
}

function solidBeam(name: keyof typeof solidCompliance, structure: Structure): Beam {
  return { name, structure, compliance: solidCompliance[name], relativeTolerance: 5e-5, maxIterations: 12 };
}

const SOLID_BEAMS: Beam[] = [
  solidBeam('60 x 20 MBB beam', mbbBeam(60, 20)),
  solidBeam('150 x 50 MBB beam', mbbBeam(150, 50)),
  solidBeam('128 x 64 cantilever', cantilever(128, 64)),
  solidBeam('32 x 16 x 16 cantilever', cantilever(32, 16, 16)),
];

const SLENDER_BEAMS: Beam[] = [
  solidBeam('256 x 16 cantilever', cantilever(256, 16)),
  solidBeam('512 x 16 cantilever', cantilever(512, 16)),
].map((beam) => ({ ...beam, relativeTolerance: 2e-4, maxIterations: 20 }));

function latticeCantilever(length: number, compliance: number): Beam {
  return {
    name: `${length} x ${length / 2} cantilever`,
    structure: lattice(cantilever(length, length / 2), { period: length / 8, width: length / 32 }),
    compliance,
    relativeTolerance: 1e-4,
    maxIterations: 32,
  };
}

const LATTICES: Beam[] = [
  {
    name: '150 x 50 MBB beam',
    structure: lattice(mbbBeam(150, 50), { period: 16, width: 4 }),
    compliance: 480.98891,
    relativeTolerance: 5e-5,
    maxIterations: 32,
  },
  latticeCantilever(128, 230.08995),
  latticeCantilever(256, 241.51124),
  latticeCantilever(512, 246.69687),
  {
    name: '32 x 16 x 16 cantilever',
    structure: lattice(cantilever(32, 16, 16), { period: 8, width: 2 }),
    compliance: 24.740485,
    relativeTolerance: 5e-5,
    maxIterations: 40,
  },
];

/** Makes a quarter of a ring with radii 1 and 2, on rollers, with a pressure of 1 on its inner edge. */
function pressurisedRing(): Structure {
  const sides = 64;
  const innerNode = (node: number): number[] => {
    const angle = (Math.PI * node) / (2 * sides);
    return [Math.cos(angle), Math.sin(angle)];
  };
  const pressure = indices(sides + 1).map((node) => {
    const before = innerNode(Math.max(0, node - 1));
    const after = innerNode(Math.min(sides, node + 1));
    return pointLoad(innerNode(node), [(after[1] - before[1]) / 2, (before[0] - after[0]) / 2]);
  });
  return {
    domain: { min: [0, 0], max: [2, 2], cells: [sides, 32] },
    shapes: [support([1, 0], [2, 0], ['y']), support([0, 1], [0, 2], ['x']), ...pressure],
    params: { mesh: ['(1 + y/2)*cos(pi*x/4)', '(1 + y/2)*sin(pi*x/4)'] },
  };
}

/** Makes a cantilever of 200 x 100 x 8 mm under 5 kN, in units of which a metre holds so many. */
function steelCantilever(metre: number): Structure {
  return {
    domain: { min: [0, 0], max: [0.2 * metre, 0.1 * metre], cells: [128, 64] },
    shapes: [support([0, 0], [0, 0.1 * metre]), pointLoad([0.2 * metre, 0.05 * metre], [0, -5000])],
    params: { thickness: 0.008 * metre },
  };
}

export const checks: Check[] = [
  ...bucklingChecks,
  {
    name: 'a bar on rollers',
    source: 'Closed form: the compliance is F²L/EA, and the stress is F/A.',
    async run(gpu) {
      const plate = inElements(
        [37, 11],
        [support([0, 0], [0, 11], ['x']), support([0, 0], [37, 0], ['y']), load([37, 0], [37, 11], [1, 0])],
      );
      const block = inElements(
        [21, 9, 7],
        [
          support([0, 0, 0], [0, 9, 7], ['x']),
          support([0, 0, 0], [21, 0, 7], ['y']),
          support([0, 0, 0], [21, 9, 0], ['z']),
          load([21, 0, 0], [21, 9, 7], [1, 0, 0]),
        ],
      );
      const in2d = await solve(gpu, plate);
      const in3d = await solve(gpu, block);
      return [
        nearRelative('compliance in 2D', in2d.compliance, 37 / 11, 1e-5),
        nearRelative('peak stress in 2D', in2d.peakStress, 1 / 11, 1e-4),
        nearRelative('compliance in 3D', in3d.compliance, 1 / 3, 1e-5),
        nearRelative('peak stress in 3D', in3d.peakStress, 1 / 63, 1e-4),
      ];
    },
  },
  { name: 'solid beams', source: [DIRECT_SOLVE, ITERATION_BOUND], run: (gpu) => beamReadings(gpu, SOLID_BEAMS) },
  {
    name: 'slender cantilevers',
    source: [DIRECT_SOLVE, ITERATION_BOUND],
    run: (gpu) => beamReadings(gpu, SLENDER_BEAMS),
  },
  {
    name: 'lattices',
    source: ['Recorded value: the compliances.', ITERATION_BOUND],
    full: true,
    run: (gpu) => beamReadings(gpu, LATTICES),
  },
  {
    name: 'steel in metres, and in millimetres',
    source: [DIRECT_SOLVE, 'Closed form: the compliance scales as F²/Et, where t is the thickness.'],
    async run(gpu) {
      const inMetres = await solve(gpu, steelCantilever(1), { young: 2.1e11, density: 7850 });
      const inMillimetres = await solve(gpu, steelCantilever(1000), { material: 'steel' });
      const joules = (solidCompliance['128 x 64 cantilever'] * 5000 ** 2) / (2.1e11 * 0.008);
      return [
        nearRelative('compliance in J', inMetres.compliance, joules, 5e-5),
        nearRelative('compliance in N mm', inMillimetres.compliance, 1000 * joules, 5e-5),
        nearRelative(
          'peak stress in Pa over peak stress in MPa',
          inMetres.peakStress / inMillimetres.peakStress,
          1e6,
          1e-4,
        ),
        nearRelative('mass in g', inMillimetres.mass, 1256, 1e-6),
      ];
    },
  },
  {
    name: 'the solid parts of the level-set scenes',
    source: 'Recorded value: the compliances.',
    full: true,
    async run(gpu) {
      const complianceOf = async (structure: Structure): Promise<number> => (await solve(gpu, structure)).compliance;
      return [
        nearRelative('compliance of the 64 x 32 cantilever', await complianceOf(cantilever(64, 32)), 39.588, 2e-3),
        nearRelative('compliance of the 96 x 32 MBB beam', await complianceOf(mbbBeam(96, 32)), 127.57, 2e-3),
        nearRelative('compliance of the L-bracket', await complianceOf(L_BRACKET), 116.83, 2e-3),
      ];
    },
  },
  {
    name: 'a thick ring under pressure, on a polar mesh',
    source:
      "Closed form: in Lamé's solution the inner edge moves by 5/3 + ν, and the von Mises stress is σ² = 1/9 + 16/(3r⁴).",
    async run(gpu) {
      const squared = await solve(gpu, pressurisedRing(), { stressExponent: 2 });
      const sixth = await solve(gpu, pressurisedRing());
      return [
        nearRelative('compliance', squared.compliance, 3.0892, 2e-3),
        nearRelative('integral of the stress squared', squared.stressNorm ** 2, 3.4034, 2e-3),
        nearRelative('integral of the stress to the sixth power', sixth.stressNorm ** 6, 26.369, 6e-3),
      ];
    },
  },
  {
    name: 'a drawn hole in a wide plate',
    source:
      "Closed form: in Kirsch's solution the stress at the hole is 3 times the remote stress. Elements average it a little.",
    full: true,
    async run(gpu) {
      const quarterPlate = inElements(
        [384, 384],
        [
          support([0, 0], [0, 384], ['x']),
          support([0, 0], [384, 0], ['y']),
          load([384, 0], [384, 384], [384, 0]),
          { type: 'ball', center: [0, 0], radius: 32, role: 'void' },
        ],
      );
      const { peakStress } = await solve(gpu, quarterPlate);
      return [near('peak stress', peakStress, 3, 0.15)];
    },
  },
];
