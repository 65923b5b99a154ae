import type { Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { near } from '../../../support/reading.ts';
import { simulate } from '../../../support/simulate.ts';
import { sum } from '../../../support/statistics.ts';
import { radiusOfNode } from './front-error.ts';
import { type Method, SOURCE_RADIUS, unitSquare } from './scenes.ts';

const CELLS = 128;
const STEPS = 64;
/** This is the model's default time step, h/8. */
const DT = 1 / (8 * CELLS);
const RECTANGLE: Shape = { type: 'box', min: [0.35, 0.42], max: [0.75, 0.58] };

/** Gives the discrete flux out of the source: the sum of (1 - v) / s over the edges that it cuts at the fraction s. */
function fluxFromSource(pressure: Float32Array): number {
  const distance = (node: number): number => radiusOfNode(node, CELLS) - SOURCE_RADIUS;
  let flux = 0;
  for (let node = 0; node < pressure.length; node++) {
    if (distance(node) <= 0 || distance(node) > 2 / CELLS) continue;
    for (const neighbour of [node - 1, node + 1, node - CELLS - 1, node + CELLS + 1]) {
      if (distance(neighbour) > 0) continue;
      const fraction = Math.max(1e-3, distance(node) / (distance(node) - distance(neighbour)));
      flux += (1 - pressure[node]) / fraction;
    }
  }
  return flux;
}

/** Integrates the fill, and the fill times ln(r/ρ) outside the source of radius ρ. */
async function integralsOf(simulation: Simulation): Promise<{ volume: number; moment: number }> {
  const { values } = await simulation.field('fill');
  const weighted = Array.from(
    values,
    (fill, node) => fill * Math.max(0, Math.log(radiusOfNode(node, CELLS) / SOURCE_RADIUS)),
  );
  return { volume: sum(values) / CELLS ** 2, moment: sum(weighted) / CELLS ** 2 };
}

function conservationCheck(method: Method, tolerance: number): Check {
  return {
    name: `${method}, from a rectangle, N = ${CELLS}`,
    source: "Closed form: by Green's identity, the integral of the fill times ln(r / 0.05) gains 2π in unit time.",
    run: (gpu) =>
      simulate(gpu, unitSquare(method, CELLS, 'g1', RECTANGLE), async (simulation) => {
        const before = await integralsOf(simulation);
        let inflow = 0;
        while (simulation.steps < STEPS) {
          await simulation.step();
          if (method === 'bbr') inflow += DT * fluxFromSource((await simulation.field('pressure')).values);
        }
        const after = await integralsOf(simulation);
        const momentGain = (after.moment - before.moment) / (2 * Math.PI * STEPS * DT);
        const readings = [near('gain of the logarithmic moment over 2πt', momentGain, 1, tolerance)];
        if (method === 'bbr') {
          readings.push(
            near('gain of volume over the discrete inflow', (after.volume - before.volume) / inflow, 1, 2e-4),
          );
        }
        return readings;
      }),
  };
}

export const conservationChecks: Check[] = [conservationCheck('bbr', 0.005), conservationCheck('level-set', 0.03)];
