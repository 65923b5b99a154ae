import { combine } from '../../../../gpu/core/pass.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import problemShader from '../../../../shaders/models/flow/hele-shaw/wet-problem.wgsl';
import speedShader from '../../../../shaders/models/flow/hele-shaw/wet-speed.wgsl';
import { restoreFront, saveFront, viewsOfFront } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { stopRule } from '../family.ts';
import { pressureDriven } from '../flow.ts';
import { type Method, NOT_POSITIVE, type Setting } from './method.ts';

/** In cells. A front on the source itself would have infinite speed, so this much round it starts wet. */
const COLLAR = 1.5;

/** The level-set method of Alam and Pozar (2025). `start` is the fill to take over, if there is no state. */
export async function isosurface(setting: Setting, start?: Float32Array): Promise<Method> {
  const { scope, saved, clock, progress, source, medium, solution, open, ink } = setting;
  const { grid } = solution;
  const front = new Front(scope, grid, saved && !start ? restoreFront(saved, grid) : undefined);
  if (start) {
    // The front goes at the fill that encloses the same volume.
    const volume = Math.round(start.reduce((sum, fill) => sum + fill, 0));
    const level = Math.min(0.9, Math.max(0.1, start.toSorted().at(-volume) ?? 0.5));
    front.levelSet.buffer.write(start.map((fill) => level - Math.min(fill, 1)));
    await scope.run(front.redistance);
  }
  if (ink) await paintLevelSet(scope.gpu, front.levelSet, ink);
  if (ink || start) await paintLevelSet(scope.gpu, front.levelSet, { erased: [], added: source.figure }, COLLAR);
  await scope.run(ink || start ? front.redistance : front.band.list);

  const snippet = {
    shaders: [problemShader],
    bind: { source: source.levelSet.buffer, levelSet: front.levelSet.buffer },
  };
  const problem = { solution, open, snippet, isCompact: true };
  const speed = combine(medium.snippet, {
    shaders: [speedShader],
    constants: { NOT_POSITIVE },
    bind: { clock: clock.state, progress },
  });
  const { fractions, isosurface } = viewsOfFront(scope, front);
  return {
    ...pressureDriven(
      scope,
      front,
      clock,
      { problem, side: -1, speed, scheme: 'godunov', courant: 0.75 },
      stopRule(setting),
    ),
    problem,
    fill: fractions,
    front: isosurface,
    save: () => saveFront(front),
  };
}
