import { between } from '../../src/geometry/vectors.ts';
import type { Slice } from '../../src/view/slice.ts';
import type { AppState } from './store.ts';
/** Returns the state as a pane of the stage shows it. Pane 0 has the scene's own run, and the rest its rivals. */
export function inPane(state: AppState, pane: number): AppState {
  if (pane === 0) return state;
  const { simulation, model, ...rival } = state.rivals[pane - 1] ?? {};
  const field = simulation?.current.run.viewing.fields[state.view.field ?? ''] && state.view.field;
  return { ...state, ...rival, simulation, model, view: { ...state.view, field } };
}

export function dimensionsOf({ scene }: Pick<AppState, 'scene'>): number {
  return scene?.domain.min.length ?? 2;
}

/** Tells whether the model's steps are moments in time. Those of an optimiser are not. */
export function hasTime({ params }: Pick<AppState, 'params'>): boolean {
  return 'dt' in params;
}

/** Returns the last step that the run has been to. */
export function furthestStep({ record, steps }: AppState): number {
  return Math.max(steps, record.samples.at(-1)?.step ?? 0);
}

export function isMoving({ playing, ended, looping, steps }: AppState): boolean {
  return playing && (looping || !ended || steps === 0);
}

/** Returns the slice of a 3D scene, whether or not it is shown. */
export function sliceOf({ scene, slice: { axis, fraction, cuts } }: AppState): Slice | undefined {
  if (scene?.domain.min.length !== 3) return undefined;
  return { axis, at: between(scene.domain.min, scene.domain.max, fraction)[axis], cuts };
}
