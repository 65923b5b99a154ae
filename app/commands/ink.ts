import type { AppState, AttributeValue, Form, ToolName } from '../state/store.ts';
import { getState, setState } from '../state/store.ts';
/** Takes up a tool. The point tool brings a role with it that points can have. */
export function chooseTool(tool: ToolName): void {
  const state = getState();
  const role = tool === 'point' ? roleForPoints(state) : undefined;
  setState({ tool, role: role ?? state.role });
}

/** Returns the role in hand if a point can have it, or else the first role that a point can have. */
export function roleForPoints({ model, role }: AppState): string | undefined {
  return [role, ...Object.keys(model?.roles ?? {})].find((name) => model?.roles[name]?.takesPoints);
}

/** Chooses what new shapes mean. The point tool is put down if the role takes no points. */
export function chooseRole(role: string): void {
  const { tool, model } = getState();
  const dropsTool = tool === 'point' && !model?.roles[role].takesPoints;
  setState({ role, tool: dropsTool ? 'ellipse' : tool });
}

export function setAttribute(name: string, value: AttributeValue): void {
  setState({ attributes: { ...getState().attributes, [name]: value } });
}

export function setCutting(cutting: boolean): void {
  setState({ cutting });
}

export function setBrushWidth(brushWidth: number): void {
  setState({ brushWidth });
}

export function chooseForm(form: Form): void {
  setState({ form });
}

export function setExtrusionDepth(depth: number): void {
  setState({ depth });
}

/** Selects a shape of the start by its index, or selects nothing. */
export function selectShape(selected: number | undefined): void {
  setState({ selected });
}

/** A scene that plays over and over stops doing so as soon as the user begins to draw. */
export function stopLooping(): void {
  setState({ looping: false });
}
