import type { Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Setup } from '../../../support/simulate.ts';
import { signedDistanceOfNodes, signedDistanceOfOutline } from './front-error.ts';

export type Method = 'bbr' | 'level-set';

export const METHODS: Method[] = ['bbr', 'level-set'];
export const SOURCE_RADIUS = 0.05;

/** The coefficients g1 to g5 are named as in Alam and Požár (2025). */
export const COEFFICIENTS = {
  g1: 1,
  g3: '0.5 + cos(pi*t)^2',
  g4: '2 + sin(20*pi*(x + t))',
  g5: '1/(1 + 25*sin(10*pi*x)^6*sin(10*pi*y)^6*(1 + cos(10*pi*t)^2))',
  oscillating: '0.5 + cos(10*pi*t)^2',
};

const WET_DISC: Shape = { type: 'ball', center: [0.5, 0.5], radius: 0.1 };

/** Makes the paper's scene: a source at the centre of the unit square, inside a wet disc unless another shape is given. */
export function unitSquare(
  method: Method,
  cells: number,
  coefficient: keyof typeof COEFFICIENTS,
  wet: Shape = WET_DISC,
): Setup {
  return {
    model: 'hele-shaw',
    domain: { min: [0, 0], max: [1, 1], cells: [cells, cells] },
    shapes: [wet, { type: 'ball', center: [0.5, 0.5], radius: SOURCE_RADIUS, role: 'source' }],
    params: { method, coefficient: COEFFICIENTS[coefficient] },
  };
}

/** Under BBR a node is wet when it is full, and under level sets when it is half full. */
export async function wetNodes(simulation: Simulation): Promise<boolean[]> {
  const minFill = simulation.params.method === 'bbr' ? 1 : 0.5;
  const { values } = await simulation.field('fill');
  return Array.from(values, (fill) => fill >= minFill);
}

export async function signedDistance(simulation: Simulation, cells: number): Promise<Float64Array> {
  const wet = await wetNodes(simulation);
  if (simulation.params.method === 'bbr') return signedDistanceOfNodes(wet, cells);
  return signedDistanceOfOutline(await simulation.outline(), wet, cells);
}
