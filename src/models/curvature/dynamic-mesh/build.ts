import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import advanceShader from '../../../../shaders/models/curvature/dynamic-mesh/advance.wgsl';
import controlShader from '../../../../shaders/models/curvature/dynamic-mesh/control.wgsl';
import relistShader from '../../../../shaders/models/curvature/dynamic-mesh/relist.wgsl';
import stateShader from '../../../../shaders/models/curvature/dynamic-mesh/state.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { coefficient, constantOf } from '../../../scene/coefficient.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { discretise, meshSnippetOf } from './discretisation.ts';
import { observe } from './measure.ts';
import type { DynamicParams } from './params.ts';
import { declareState } from './state.ts';

const FORCING_TOO_STRONG = 1;

/**
 * The dynamic mesh algorithm (Nochetto, Paolini and Verdi, 1996). A phase field X, which is -1 inside and 1 outside,
 * follows the double obstacle problem
 *
 *     a ∂X/∂t = div(a ∇X) + X / (ε² a) + π g / (4 ε),      with X kept between -1 and 1,
 *
 * whose layer moves at the speed V = -κ - g. The density a scales both the layer's width, π ε a, and the triangles. X is
 * exactly ±1 outside the layer, so a sub-step is explicit on the active nodes alone, and then lists those afresh.
 */
export async function build(context: BuildContext<DynamicParams>): Promise<Run> {
  const { scope, params, epoch, progress } = context;
  const discretisation = discretise(context);
  const { minDensity, maxDensity } = discretisation.matrices;
  // Beyond this, the forcing term outweighs the reaction X / (ε² a) that holds X at an obstacle.
  const maxForcing = 4 / (Math.PI * params.width * maxDensity);
  const tooStrong = `params.forcing: beyond ${rounded(maxForcing)} it would lift the plateaus, far from any front. Lower it, or narrow the layer with more cells.`;
  if (Math.abs(constantOf(params.forcing) ?? 0) > maxForcing) throw new InputError(tooStrong);

  const field = await declareState(context, discretisation);
  const { phases, band, lists, active } = field;
  const law = { nodeCount: active.capacity, forcingFactor: Math.PI / (4 * params.width), maxForcing, minDensity };
  const onBand = snippetOf(stateShader, { bind: { law, band } });
  const onMesh = await meshSnippetOf(context, discretisation, field.massUnit);
  const clock = new Clock(scope, epoch, progress);
  const rate = scope.buffer('rate', 4);
  const advance = kernelsOf(advanceShader, {
    label: 'advance',
    uses: [onBand, onMesh, coefficient(scope, 'forcing', params.forcing)],
    constants: { FORCING_TOO_STRONG, KEEPS_VOLUME: params.preserveVolume },
    bind: { clock: clock.state, lists, phases, progress },
  });
  const listing = kernelsOf(relistShader, {
    label: 'list nodes',
    uses: [onBand, onMesh],
    constants: { EVERYWHERE: params.nodes === 'all' },
    bind: { lists, phases, progress },
  });
  const control = kernelsOf(controlShader, {
    label: 'clock',
    uses: [onBand],
    bind: { clock: clock.state, activeList: active.header, rate, phases, progress },
  });

  // Relisting commits the new values, lists the next active nodes, and finds the rate of the next sub-step.
  const relist = [listing.relistNode(active), control.swapLists(1)];
  await scope.run(relist);
  const keepVolume = params.preserveVolume ? [control.adjustMultiplier(1)] : [];
  const step = [
    ...clock.inSubsteps([], rate, [advance.advanceNode(active), ...keepVolume, ...relist]),
    listing.markPresentAtNode(active),
    control.markFullBox(1),
  ];
  return {
    stepping: { step, empty: field.isEmpty, faults: { [FORCING_TOO_STRONG]: tooStrong } },
    ...(await observe(context, discretisation, field, rate)),
  };
}
