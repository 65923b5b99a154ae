import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params } from '../../../../scene/scene.ts';
import { atMost, type Check, near, nearly, type Reading } from '../../../support/check.ts';
import {
  type Beam,
  cantilever,
  historyOf,
  inElements,
  L_BRACKET,
  lattice,
  load,
  mbbBeam,
  setupOf,
  support,
} from '../support/tools.ts';
import { bucklingChecks } from './buckling.ts';

async function solved(gpu: Gpu, beam: Beam, params: Params = {}): Promise<Record<string, number>> {
  return (await historyOf(gpu, setupOf('elasticity', beam, params), 0))[0];
}

/** Its compliance against that of a direct solve in f64, and the iterations from a cold start. */
async function against(
  gpu: Gpu,
  name: string,
  beam: Beam,
  compliance: number,
  tolerance: number,
  most: number,
): Promise<Reading[]> {
  const measures = await solved(gpu, beam);
  return [
    nearly(`${name}: compliance`, measures.compliance, compliance, tolerance),
    atMost(`${name}: iterations`, measures.solverSteps, most),
  ];
}

const DIRECT = 'a direct solve of the same elements in f64';

/** A quarter of a ring with radii 1 and 2, on rollers, with the pressure 1 on each of its 64 inner sides. */
function ring(): Beam {
  const at = (side: number): number[] => [Math.cos((Math.PI * side) / 128), Math.sin((Math.PI * side) / 128)];
  const pressure = Array.from({ length: 65 }, (_, node) => {
    const before = at(Math.max(0, node - 1));
    const after = at(Math.min(64, node + 1));
    return load(at(node), at(node), [(after[1] - before[1]) / 2, (before[0] - after[0]) / 2]);
  });
  return {
    domain: { min: [0, 0], max: [2, 2], cells: [64, 32] },
    shapes: [support([1, 0], [2, 0], ['y']), support([0, 1], [0, 2], ['x']), ...pressure],
    params: { mesh: ['(1 + y/2)*cos(pi*x/4)', '(1 + y/2)*sin(pi*x/4)'] },
  };
}

export const checks: Check[] = [
  ...bucklingChecks,
  {
    name: 'a bar on rollers',
    source: 'closed form: the compliance is F²L/EA, and the stress F/A',
    async run(gpu) {
      const flat = inElements(
        [37, 11],
        [support([0, 0], [0, 11], ['x']), support([0, 0], [37, 0], ['y']), load([37, 0], [37, 11], [1, 0])],
      );
      const rollers = (['x', 'y', 'z'] as const).map((name, axis) =>
        support([0, 0, 0], [21, 9, 7].with(axis, 0), [name]),
      );
      const plate = await solved(gpu, flat);
      const block = await solved(gpu, inElements([21, 9, 7], [...rollers, load([21, 0, 0], [21, 9, 7], [1, 0, 0])]));
      return [
        nearly('2D: compliance', plate.compliance, 37 / 11, 1e-5),
        nearly('2D: stress', plate.peakStress, 1 / 11, 1e-4),
        nearly('3D: compliance', block.compliance, 1 / 3, 1e-5),
        nearly('3D: stress', block.peakStress, 1 / 63, 1e-4),
      ];
    },
  },
  {
    name: 'solid beams',
    source: DIRECT,
    run: async (gpu) => [
      ...(await against(gpu, 'MBB, 60 x 20', mbbBeam(60, 20), 125.87776, 5e-5, 12)),
      ...(await against(gpu, 'MBB, 150 x 50', mbbBeam(150, 50), 129.13057, 5e-5, 12)),
      ...(await against(gpu, 'cantilever, 128 x 64', cantilever(128, 64), 40.055235, 5e-5, 12)),
      ...(await against(gpu, 'cantilever, 32 x 16 x 16', cantilever(32, 16, 16), 2.6584192, 5e-5, 12)),
    ],
  },
  {
    name: 'slender cantilevers',
    source: DIRECT,
    run: async (gpu) => [
      ...(await against(gpu, '256 x 16', cantilever(256, 16), 16384.631, 2e-4, 20)),
      ...(await against(gpu, '512 x 16', cantilever(512, 16), 130849.38, 2e-4, 20)),
    ],
  },
  {
    name: 'lattices',
    source: DIRECT,
    full: true,
    async run(gpu) {
      const readings = await against(gpu, 'MBB, 150 x 50', lattice(mbbBeam(150, 50), 16, 4), 480.98891, 5e-5, 32);
      for (const [n, compliance] of [
        [128, 230.08995],
        [256, 241.51124],
        [512, 246.69687],
      ]) {
        readings.push(
          ...(await against(
            gpu,
            `cantilever, ${n} x ${n / 2}`,
            lattice(cantilever(n, n / 2), n / 8, n / 32),
            compliance,
            1e-4,
            32,
          )),
        );
      }
      return [
        ...readings,
        ...(await against(gpu, 'cantilever, 32 x 16 x 16', lattice(cantilever(32, 16, 16), 8, 2), 24.740485, 5e-5, 40)),
      ];
    },
  },
  {
    name: 'steel in metres, and in millimetres',
    source: 'the cantilever of 128 x 64 in f64, scaled by F²/Et',
    async run(gpu) {
      const inUnits = (metre: number): Beam => ({
        domain: { min: [0, 0], max: [0.2 * metre, 0.1 * metre], cells: [128, 64] },
        shapes: [
          support([0, 0], [0, 0.1 * metre]),
          load([0.2 * metre, 0.05 * metre], [0.2 * metre, 0.05 * metre], [0, -5000]),
        ],
        params: { thickness: 0.008 * metre },
      });
      const si = await solved(gpu, inUnits(1), { young: 2.1e11, density: 7850 });
      const named = await solved(gpu, inUnits(1000), { material: 'steel' });
      const joules = (40.055235 * 5000 ** 2) / (2.1e11 * 0.008);
      return [
        nearly('compliance in J', si.compliance, joules, 5e-5),
        nearly('compliance in N mm', named.compliance, 1000 * joules, 5e-5),
        nearly('peak stress in Pa over that in MPa', si.peakStress / named.peakStress, 1e6, 1e-4),
        nearly('mass in g', named.mass, 1256, 1e-6),
      ];
    },
  },
  {
    name: 'the solid parts of the level-set scenes',
    source: DIRECT,
    full: true,
    run: async (gpu) => [
      nearly('cantilever, 64 x 32', (await solved(gpu, cantilever(64, 32))).compliance, 39.588, 2e-3),
      nearly('MBB, 96 x 32', (await solved(gpu, mbbBeam(96, 32))).compliance, 127.57, 2e-3),
      nearly('L-bracket', (await solved(gpu, L_BRACKET)).compliance, 116.83, 2e-3),
    ],
  },
  {
    name: 'a thick ring under pressure, on a polar mesh',
    source: 'closed form: Lamé (1852)',
    async run(gpu) {
      const square = await solved(gpu, ring(), { stressExponent: 2 });
      const sixth = await solved(gpu, ring());
      return [
        nearly('compliance', square.compliance, 3.0892, 2e-3),
        nearly('integral of the stress squared', square.stressNorm ** 2, 3.4034, 2e-3),
        nearly('integral of its sixth power', sixth.stressNorm ** 6, 26.369, 6e-3),
      ];
    },
  },
  {
    name: 'a drawn hole in a wide plate',
    source:
      'closed form: Kirsch (1898), whose stress at the hole is 3 times that far away. Elements average it a little',
    full: true,
    async run(gpu) {
      const rollers = [support([0, 0], [0, 384], ['x']), support([0, 0], [384, 0], ['y'])];
      const plate = inElements(
        [384, 384],
        [...rollers, load([384, 0], [384, 384], [384, 0]), { type: 'ball', center: [0, 0], radius: 32, role: 'void' }],
      );
      return [near('peak stress', (await solved(gpu, plate)).peakStress, 3, 0.15)];
    },
  },
];
