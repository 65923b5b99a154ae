import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { gated } from '../../../../gpu/core/pass.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import restShader from '../../../../shaders/models/curvature/pum-level-set/rest.wgsl';
import { isZero } from '../../../scene/coefficient.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { runningGate } from '../../core/state/operators.ts';
import { floatBuffer, wordBuffer } from '../../core/state/variables.ts';
import { ElementBand } from './band.ts';
import { observe } from './measure.ts';
import { QuadMesh } from './mesh.ts';
import type { PumParams } from './params.ts';
import { findStepRate, project, speedOn } from './project.ts';
import { HISTORY_WORDS, isHistory, redistance } from './redistance.ts';
import { carryLevelSet, paintLevelSet } from './start.ts';
import { BandSystem } from './system.ts';

/**
 * A level set on finite elements (Valance, de Borst, Réthoré and Coret, 2008). The function φ₀ is given by its values at
 * the nodes, and so is a positive factor c. With N a shape function and V the outward speed, a sub-step is
 *
 *     |∇(φ₀ c)| = 1                   redistance: solve for c by the Gauss-Newton method
 *     ∫ N φ = ∫ N (φ₀ c - dt V)       move and project: solve for the next level set φ
 *
 * Multiplying by c cannot move the front, as other ways of redistancing do. Both solves are on a band of elements round
 * the front.
 */
export async function build(context: BuildContext<PumParams>): Promise<Run> {
  const { scope, domain, params, state, epoch, progress } = context;
  const mesh = new QuadMesh(domain, params);
  const levelSet = scope.buffer('level set', 4 * mesh.nodeCount);
  const restored = await carryLevelSet(state, mesh, levelSet);
  const start = await paintLevelSet(context, mesh, restored);
  levelSet.write(start.levelSet);
  const { factors, history, running } = state.declare({
    factors: floatBuffer(mesh.nodeCount, { lasts: 'untilEdited', initial: start.levelSet.map(() => 1) }),
    history: wordBuffer(HISTORY_WORDS, { lasts: 'untilEdited', initial: start.history, isValid: isHistory }),
    running: runningGate(),
  });

  const band = new ElementBand(scope, mesh, { levelSet, factors }, progress);
  const system = new BandSystem(scope, band, progress);
  const clock = new Clock(scope, epoch, progress);
  const speed = speedOn(scope, mesh, params.speed, clock);
  const rate = scope.buffer('rate', 16);
  const prepare = [
    ...band.choose('near'),
    ...redistance(scope, system, { extent: 'near', history, maxSteps: params.newtonLimit }),
    ...findStepRate(scope, band, speed, rate),
  ];
  const substeps = clock.inSubsteps(prepare, rate, project(system, { extent: 'near', speed }));
  // Ranking the elements also reports whether any of the region is left.
  const step = [...gated(running.gate, substeps), ...band.rank()];
  if (isZero(params.speed)) {
    step.push(kernelsOf(restShader, { label: 'rest', bind: { running: running.gate, progress } }).comeToRest(1));
  }
  return {
    stepping: { step, empty: start.levelSet.every((value) => value >= 0), settled: running.wasShut },
    ...observe(scope, mesh, { levelSet, factors, history }),
  };
}
