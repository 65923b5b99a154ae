import { type Model, usualMarks } from '../../src/models/core/model.ts';
import { needsSlice } from '../../src/view/slice.ts';
import type { AppState } from '../state/store.ts';
import { getState } from '../state/store.ts';

/** Returns the controls as they start for a model. */
export function controlsFor(model: Model): Partial<AppState> {
  const { roles, measures, shows, instant } = model;
  const { view, tool } = getState();
  const drawingTool = tool === 'point' ? 'brush' : tool;
  return {
    role: Object.keys(roles)[0],
    attributes: {},
    plotted: Object.keys(measures)[0],
    view: { ...view, field: shows, marks: usualMarks(model) },
    tool: instant ? 'select' : drawingTool,
  };
}

/** Returns the view as it starts for a scene. In 3D a field shows on the slice, which must then cut. */
export function viewFor({ model, view }: AppState): Partial<AppState> {
  return {
    camera: undefined,

    selected: undefined,
    view: { ...view, field: model?.shows },
    slice: { axis: 1, fraction: 0.5, cuts: model !== undefined && needsSlice(model, model.shows) },
  };
}
