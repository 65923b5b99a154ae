import type { Curve } from '../../../../geometry/types.ts';
import type { Params } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { near } from '../../../support/reading.ts';
import { polar, radiusOfDisc, type Setup, simulate } from '../../../support/simulate.ts';

/** A bubble r = 0.2 + amplitude cos(mode angle), in a round cell of radius 0.48. */
function ripple(mode: number, amplitude: number, params: Params): Setup {
  return {
    model: 'fingering',
    domain: { min: [-0.5, -0.5], max: [0.5, 0.5], cells: [128, 128] },
    shapes: [
      { type: 'polygon', points: polar(2048, (angle) => 0.2 + amplitude * Math.cos(mode * angle)) },
      { type: 'box', min: [-1, -1], max: [1, 1], role: 'outlet' },
      { type: 'ball', center: [0, 0], radius: 0.48, role: 'outlet', op: 'subtract' },
    ],
    params: { surfaceTension: 4e-4, ...params },
  };
}

/** The coefficient of cos(mode angle) in the radius. */
function amplitudeOf([{ points }]: Curve[], mode: number): number {
  const mean = points.reduce((sum, point) => sum + Math.hypot(...point), 0) / points.length;
  return points.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = points[(index + 1) % points.length];
    const turn = Math.atan2(x * nextY - y * nextX, x * nextX + y * nextY);
    const radius = (Math.hypot(x, y) + Math.hypot(nextX, nextY)) / 2;
    return sum + ((radius - mean) * Math.cos(mode * (Math.atan2(y, x) + turn / 2)) * turn) / Math.PI;
  }, 0);
}

export const checks: Check[] = Object.entries({ 3: 8.76, 6: 14.93, 14: -55.9 }).map(([mode, rate]) => ({
  name: `a ripple of mode ${mode} on a growing bubble`,
  source: 'linear stability theory, averaged along the exact radius',
  full: mode === '3',
  run: (gpu) =>
    simulate(gpu, ripple(Number(mode), 0.002, { pressure: 0.177, dt: 0.002 }), async (simulation) => {
      const before = amplitudeOf(await simulation.outline(), Number(mode));
      await simulation.step(10);
      const after = amplitudeOf(await simulation.outline(), Number(mode));
      return [
        near('growth rate', Math.log(after / before) / 0.02, rate, 0.25 * Math.abs(rate)),
        near('mean radius', radiusOfDisc((await simulation.measure()).volume), 0.2202, 0.001),
      ];
    }),
}));
