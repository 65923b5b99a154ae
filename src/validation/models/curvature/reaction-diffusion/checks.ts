import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { near } from '../../../support/reading.ts';
import { inCells, measuresAt, radiusOfDisc, type Setup } from '../../../support/simulate.ts';

const MODEL = 'reaction-diffusion';
const INITIAL_RADIUS = 0.15;
const EPSILON = 0.01;
const END_TIME = 0.5;

/** Runs the circle of Merriman, Bence and Osher (1994), and gives its radius halfway and at the end. */
async function shrinkCircle(gpu: Gpu, cells: number, dt: number): Promise<{ halfway: number; final: number }> {
  const setup: Setup = {
    model: MODEL,
    domain: { min: [-0.25, -0.25], max: [0.25, 0.25], cells: [cells, cells] },
    shapes: [{ type: 'ball', center: [0, 0], radius: INITIAL_RADIUS }],
    params: { epsilon: EPSILON, dt },
  };
  const steps = Math.round(END_TIME / dt);
  const [halfway, final] = await measuresAt(gpu, setup, [steps / 2, steps]);
  return { halfway: radiusOfDisc(halfway.volume), final: radiusOfDisc(final.volume) };
}

function circleCheck({ dt, full }: { dt: number; full: boolean }): Check {
  return {
    name: `a circle, resolved and frozen, dt = ${dt}`,
    source:
      'Closed form: a resolved circle follows r² = r0² - 2εt. At h = 2ε the grid pins it, so it keeps its radius.',
    full,
    async run(gpu) {
      const resolved = await shrinkCircle(gpu, 100, dt);
      const frozen = await shrinkCircle(gpu, 25, dt);
      return [
        near('final radius, h = 1/200', resolved.final, Math.sqrt(INITIAL_RADIUS ** 2 - 2 * EPSILON * END_TIME), 0.001),
        near('final radius, h = 1/50', frozen.final, INITIAL_RADIUS, 0.005),
        near('motion in the second half of the run, h = 1/50', frozen.halfway - frozen.final, 0, 0.001),
      ];
    },
  };
}

export const checks: Check[] = [
  circleCheck({ dt: 0.01, full: false }),
  // This is the paper's time step.
  circleCheck({ dt: 5e-5, full: true }),
  {
    name: 'a junction of three phases travels down a channel',
    source: 'Closed form: in a channel of width W, the travelling wave with angles of 120 degrees has the speed επ/3W.',
    async run(gpu) {
      const width = 64;
      const epsilon = 4;
      const halves: Shape[] = [
        { type: 'box', min: [0, 0], max: [32, 56], phase: 1 },
        { type: 'box', min: [32, 0], max: [64, 56], phase: 2 },
      ];
      const setup = inCells(MODEL, [width, 72], halves, { phases: 'three', epsilon, dt: 8 });
      const [early, late] = await measuresAt(gpu, setup, [20, 35]);
      const duration = 120;
      const speed = (early.volume - late.volume) / width / duration;
      return [near("junction's speed over the exact speed", speed / ((epsilon * Math.PI) / (3 * width)), 1, 0.04)];
    },
  },
];
