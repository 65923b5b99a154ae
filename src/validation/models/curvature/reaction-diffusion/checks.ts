import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { near } from '../../../support/reading.ts';
import { measuresAt, radiusOfDisc, type Setup } from '../../../support/simulate.ts';

const model = 'reaction-diffusion';

/** The radius of the paper's circle at t = 0.25 and at t = 0.5. */
async function radii(gpu: Gpu, cells: number, dt: number): Promise<number[]> {
  const setup: Setup = {
    model,
    domain: { min: [-0.25, -0.25], max: [0.25, 0.25], cells: [cells, cells] },
    shapes: [{ type: 'ball', center: [0, 0], radius: 0.15 }],
    params: { epsilon: 0.01, dt },
  };
  const steps = [0.25, 0.5].map((time) => Math.round(time / dt));
  return (await measuresAt(gpu, setup, steps)).map(({ volume }) => radiusOfDisc(volume));
}

function circleCheck(name: string, dt: number, full: boolean): Check {
  return {
    name,
    source: 'closed form: r² = r0² - 2εt. Merriman, Bence and Osher (1994): at h = 2ε the circle freezes',
    full,
    async run(gpu) {
      const [, resolved] = await radii(gpu, 100, dt);
      const [halfway, frozen] = await radii(gpu, 25, dt);
      return [
        near('radius at h = 1/200', resolved, Math.sqrt(0.15 ** 2 - 0.01), 0.001),
        near('radius at h = 1/50', frozen, 0.15, 0.005),
        near('its late motion', halfway - frozen, 0, 0.001),
      ];
    },
  };
}

export const checks: Check[] = [
  circleCheck('a circle, resolved and frozen', 0.01, false),
  circleCheck("the same at the paper's dt of 5e-5", 5e-5, true),
  {
    name: 'a junction of three phases travels down a channel',
    source: 'closed form: the travelling wave with angles of 120 degrees has the speed επ/3W',
    async run(gpu) {
      const width = 64;
      const epsilon = 4;
      const cells = [width, 72];
      const shapes = [0, 1].map(
        (k): Shape => ({ type: 'box', min: [32 * k, 0], max: [32 * k + 32, 56], phase: k + 1 }),
      );
      const params = { phases: 'three', epsilon, dt: 8 };
      const setup = { model, domain: { min: [0, 0], max: cells, cells }, shapes, params };
      const [early, late] = await measuresAt(gpu, setup, [20, 35]);
      const speed = (early.volume - late.volume) / width / 120;
      return [near('speed over the exact one', speed / ((epsilon * Math.PI) / 3 / width), 1, 0.04)];
    },
  },
];
