import type { Gpu } from '../../../../../gpu/core/device.ts';
import { radiusOfBall } from '../../../../models/shared/special.ts';
import type { Boundary, Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { everyStep, measuresAt, radiusOfDisc, type Setup } from '../../../support/simulate.ts';

/** A scene in cell units. */
function inCells(shapes: Shape[], params: Params, boundary: Boundary = 'wall', cells = [128, 128]): Setup {
  return { model: 'mbo', domain: { min: cells.map(() => 0), max: cells, cells, boundary }, shapes, params };
}

const CIRCLE: Shape = { type: 'ball', center: [64.3, 63.8], radius: 44.8 };
const END = 768;
const FINAL_RADIUS = Math.sqrt(44.8 ** 2 - 2 * END);

/** The circle's radius halfway and at the end. */
async function radii(gpu: Gpu, params: Params & { dt: number }): Promise<number[]> {
  const measures = await measuresAt(gpu, inCells([CIRCLE], params), [END / params.dt / 2, END / params.dt]);
  return measures.map(({ volume }) => radiusOfDisc(volume));
}

export const checks: Check[] = [
  {
    name: 'a shrinking circle',
    source: 'closed form: R² = R0² - 2t, and first order in dt',
    async run(gpu) {
      const final: Record<number, number> = {};
      for (const dt of [32, 16, 8, 4, 2]) [, final[dt]] = await radii(gpu, { dt });
      const ratio = (dt: number): number => (final[dt] - FINAL_RADIUS) / (final[dt / 2] - FINAL_RADIUS);
      const [halfway, end] = await radii(gpu, { dt: 4, threshold: 'binary' });
      return [
        near('radius in cells, dt = 4 h²', final[4], FINAL_RADIUS, 0.08),
        near('radius in cells, dt = 2 h²', final[2], FINAL_RADIUS, 0.08),
        near('error at 32 h² over error at 16 h²', ratio(32), 2.05, 0.35),
        near('error at 16 h² over error at 8 h²', ratio(16), 2.05, 0.35),
        exactly('binary at 4 h² is frozen: its late motion', halfway - end, 0),
      ];
    },
  },
  {
    name: 'a shrinking sphere',
    source: 'closed form: R² = R0² - 4t',
    async run(gpu) {
      const ball: Shape = { type: 'ball', center: [32.3, 31.8, 32.1], radius: 24 };
      const [{ volume, perimeter }] = await measuresAt(gpu, inCells([ball], { dt: 2 }, 'wall', [64, 64, 64]), [50]);
      return [
        near('radius in cells', radiusOfBall(volume, 3), Math.sqrt(176), 0.1),
        near('radius from the surface', Math.sqrt(perimeter / (4 * Math.PI)), Math.sqrt(176), 0.1),
      ];
    },
  },
  {
    name: 'sides of the box',
    source: 'closed form: a quarter disc in a corner, and a disc across periodic sides, follow R² = R0² - 2t',
    async run(gpu) {
      const corner: Shape = { type: 'ball', center: [0, 0], radius: 30 };
      const [walled] = await measuresAt(gpu, inCells([corner], { dt: 4 }, 'wall', [75, 61]), [50]);
      const [wrapped] = await measuresAt(gpu, inCells([corner], { dt: 4 }, 'periodic', [97, 83]), [50]);
      const radius = Math.sqrt(30 ** 2 - 2 * 200);
      return [
        near('walls: radius in cells', radiusOfDisc(4 * walled.volume), radius, 0.08),
        near('walls: radius from the perimeter', (2 * walled.perimeter) / Math.PI, radius, 0.08),
        near('periodic: radius in cells', radiusOfDisc(wrapped.volume), radius, 0.08),
        exactly('periodic: bodies', wrapped.bodies, 1),
      ];
    },
  },
  {
    name: 'an added speed',
    source: "closed form: R' = v - 1/R gives t = (R - R0)/v + ln((vR - 1)/(vR0 - 1))/v²",
    async run(gpu) {
      const speed = 0.1;
      const radius = 20;
      const [{ volume }] = await measuresAt(gpu, inCells([{ ...CIRCLE, radius }], { dt: 4, speed }), [100]);
      const grown = radiusOfDisc(volume);
      const time = (grown - radius) / speed + Math.log((speed * grown - 1) / (speed * radius - 1)) / speed ** 2;
      return [near('the time at which the exact circle has the measured radius', time, 400, 4)];
    },
  },
  {
    name: 'a fixed area',
    source: 'closed form: the ellipse keeps its area and ends as a disc, of energy 2πR (1 - h²/12dt - dt/4R²)',
    async run(gpu) {
      const ellipse: Shape = { type: 'ellipse', center: [47.6, 48.2], radii: [36, 16], rotation: 25 };
      const setup = (params: Params) => inCells([ellipse], { ...params, preserveVolume: true }, 'wall', [96, 96]);
      const history = await measuresAt(gpu, setup({ dt: 8 }), everyStep(150));
      const binary = await measuresAt(gpu, setup({ dt: 32, threshold: 'binary' }), [0, 20]);
      const rises = history.slice(1).map(({ energy }, step) => energy / history[step].energy - 1);
      const drift = history.map(({ volume }) => Math.abs(volume / (Math.PI * 36 * 16) - 1));
      return [
        atMost('largest relative error of the area', Math.max(...drift), 2e-6),
        atMost('largest relative rise of the energy', Math.max(0, ...rises), 1e-5),
        near('final perimeter over that of the disc', history[150].perimeter / (2 * Math.PI * 24), 1, 1e-3),
        near(
          'final energy over that perimeter',
          history[150].energy / (2 * Math.PI * 24),
          1 - 1 / 96 - 2 / 24 ** 2,
          1e-3,
        ),
        exactly('binary: cells gained', binary[1].volume - binary[0].volume, 0),
      ];
    },
  },
];
