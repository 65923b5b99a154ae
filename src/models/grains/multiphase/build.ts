import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { createMixtures, diffuseMixtures, readMixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import thresholdShader from '../../../../shaders/models/grains/multiphase/threshold.wgsl';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { measurer } from './measure.ts';
import { outlineOf } from './outline.ts';
import { countPhases, paintPhases } from './paint.ts';
import type { MultiphaseParams } from './params.ts';
import { volumePreservingPressures, zeroPressures } from './pressures.ts';
import { surfaceOf } from './surface.ts';
import { tallier } from './tally.ts';
import { checkTensions, tensionSnippet } from './tensions.ts';
import { viewing } from './view.ts';

/**
 * Multiphase threshold dynamics (Merriman, Bence and Osher, 1994), with the tensions σ_ij of Esedoglu and Otto (2015) and
 * the volume constraints of Svadlenka, Ginder and Omata (2014). With f_i the volume fraction of phase i, a step is
 *
 *     diffuse      u_i = G * f_i, where G is the heat kernel of the time dt
 *     score        w_i = p_i √(dt / π) - Σ_j σ_ij u_j
 *     threshold    each cell goes to the phase of highest score, with a sub-cell ramp between rivals
 *
 * The pressures p_i are 0 for free grains. For bubbles they are the Lagrange multipliers of the volumes, which Newton's
 * method finds in each step. A cell stores only its four largest fractions, so the cost does not grow with the phases.
 * Those four, with the numbers of their phases, are the cell's mixture. A phase's number is also called its label.
 */
export async function build(context: BuildContext<MultiphaseParams>): Promise<Run> {
  const { scope, domain, params, drawn, progress } = context;
  const grid = gridOf(domain);
  const phaseCount = await countPhases(drawn.shapes);
  // This turns a difference of scores, over the tension, into a distance from the wall in cells.
  const steepness = Math.sqrt(Math.PI * params.dt) / cellSize(domain);
  // All phases beyond the matrix have the same tensions, so one stands for them all.
  const advice = checkTensions(params.tensions, Math.min(phaseCount, params.tensions.length + 1), steepness);

  const phases = await paintPhases(context, phaseCount);
  const heat = createMixtures(scope, 'heat', grid);
  const tally = tallier(scope, phases, phaseCount);
  const painted = await tally();
  const tensions = tensionSnippet(scope, params.tensions);
  const pressures = params.preserveVolume
    ? volumePreservingPressures(context, phases, tensions, painted)
    : zeroPressures(scope, grid);

  const diffuse = diffuseMixtures(scope, phases, heat, params.dt);
  const threshold = kernelsOf(thresholdShader, {
    label: 'threshold',
    uses: [pressures.snippet, tensions],
    constants: { BINARY: params.threshold === 'binary' },
    bind: { heat: heat.buffer, phases: phases.buffer, subCell: { steepness }, progress },
  }).thresholdCell(product(grid.cells));
  const step = [...diffuse, ...pressures.solveWith(threshold)];

  const view = viewing(scope, phases, pressures, phaseCount);
  const geometry =
    grid.cells.length === 2
      ? { outline: async () => outlineOf(grid, await readMixtures(phases)) }
      : { surface: () => surfaceOf(scope, phases) };
  return {
    stepping: { step, empty: painted.slice(1).every(({ volume }) => volume === 0) },
    measuring: {
      measure: measurer(scope, { phases, heat, diffuse, dt: params.dt, tensions, pressures, tally }),
      warnings: async () => [...advice, ...(await pressures.warnings())],
    },
    viewing: view,
    exporting: { ...geometry, phases: view.fields.phase },
  };
}
