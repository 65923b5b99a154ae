import type { Curve } from '../../../../geometry/types.ts';
import references from '../../../references.json';
import type { Check } from '../../../support/check.ts';
import { near, nearRelative } from '../../../support/reading.ts';
import { polar, radiusOfDisc, type Setup, simulate } from '../../../support/simulate.ts';
import { mean, sum } from '../../../support/statistics.ts';

const DT = 0.002;
const STEPS = 10;

/** Makes the bubble r = 0.2 + 0.002 cos(mode angle), in a round cell of radius 0.48. */
function rippledBubble(mode: number): Setup {
  return {
    model: 'fingering',
    domain: { min: [-0.5, -0.5], max: [0.5, 0.5], cells: [128, 128] },
    shapes: [
      { type: 'polygon', points: polar(2048, (angle) => 0.2 + 0.002 * Math.cos(mode * angle)) },
      { type: 'box', min: [-1, -1], max: [1, 1], role: 'outlet' },
      { type: 'ball', center: [0, 0], radius: 0.48, role: 'outlet', op: 'subtract' },
    ],
    params: { surfaceTension: 4e-4, pressure: 0.177, dt: DT },
  };
}

/** Gives the Fourier coefficient of cos(mode angle) in the radius of a closed curve, by the midpoint rule. */
function amplitudeOf({ points }: Curve, mode: number): number {
  const meanRadius = mean(points.map((point) => Math.hypot(...point)));
  const terms = points.map(([x, y], index) => {
    const [nextX, nextY] = points[(index + 1) % points.length];
    const angleStep = Math.atan2(x * nextY - y * nextX, x * nextX + y * nextY);
    const radius = (Math.hypot(x, y) + Math.hypot(nextX, nextY)) / 2;
    return (radius - meanRadius) * Math.cos(mode * (Math.atan2(y, x) + angleStep / 2)) * angleStep;
  });
  return sum(terms) / Math.PI;
}

function rippleCheck(mode: number, exact: { growthRate: number; finalRadius: number }): Check {
  return {
    name: `a ripple of mode ${mode} on a growing bubble`,
    source: 'Reference program: scripts/references/fingering.py, which integrates the linear stability theory.',
    full: mode === 3,
    run: (gpu) =>
      simulate(gpu, rippledBubble(mode), async (simulation) => {
        const [before] = await simulation.outline();
        await simulation.step(STEPS);
        const [after] = await simulation.outline();
        const growthRate = Math.log(amplitudeOf(after, mode) / amplitudeOf(before, mode)) / (STEPS * DT);
        const { volume } = await simulation.measure();
        return [
          nearRelative('growth rate of the ripple', growthRate, exact.growthRate, 0.25),
          near('final mean radius', radiusOfDisc(volume), exact.finalRadius, 0.001),
        ];
      }),
  };
}

export const checks: Check[] = Object.entries(references.fingering.rippleByMode).map(([mode, exact]) =>
  rippleCheck(Number(mode), exact),
);
