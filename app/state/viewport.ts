import { fitInPlane, fitInSpace, framedBox, type Margin } from '../../src/view/framing.ts';
import { type Viewport, viewportThrough } from '../../src/view/viewport.ts';
import { dimensionsOf } from './selectors.ts';
import type { AppState } from './store.ts';
import { getState } from './store.ts';

/** A fitted 2D domain leaves this margin for the axes and the floating controls. */
const MARGIN: Margin = { left: 44, right: 68, top: 58, bottom: 36 };
/** For the same reason, a fitted 3D box fills only this fraction of its pane. */
export const STAGE_FILL = 0.8;

/** Every pane of the stage has this size in CSS pixels. The painters keep it up to date. */
export const paneSize = { width: 1, height: 1 };

/** Returns the view that the panes show now: through the user's camera, or else fitted to the domain. */
export function currentViewport(): Viewport | undefined {
  const state = getState();
  const { scene, model, camera } = state;
  if (!scene) return undefined;
  const dimensions = dimensionsOf(state);
  const chosen = viewportThrough(camera, dimensions, paneSize);
  if (chosen) return chosen;
  const box = framedBox(model ?? {}, scene.domain);
  return dimensions === 2 ? fitInPlane(box, paneSize, marginOf(state)) : fitInSpace(box, paneSize, STAGE_FILL);
}

/** The panes of a comparison have no controls over them, and need room on the right only for a legend. */
function marginOf({ compare, view }: AppState): Margin {
  if (compare.length === 0) return MARGIN;
  return { ...MARGIN, top: 30, right: view.field ? MARGIN.right : 18 };
}
