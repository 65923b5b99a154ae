import { create } from 'zustand';
import type { Camera } from '../gpu/ops/picture/picture.ts';
import type { Orbit } from '../gpu/ops/space/orbit.ts';
import type { Gpu, Params, Scene, Shape } from '../src/index.ts';
import type { Source } from '../src/io/source.ts';
import type { Sheet } from '../src/io/table/columns.ts';
import type { Axis, Rival } from '../src/scene/scene.ts';
import type { ToolName } from './canvas/tools.ts';
import { NO_RECORD } from './session/record.ts';
import type { ShownRival } from './session/rivals.ts';
import type { Shown } from './session/track.ts';

export interface ViewOptions {
  /** The field shown in colour, if any. */
  readonly field?: string;
  readonly trail: boolean;
  readonly exact: boolean;
  readonly marks: readonly string[];
  readonly seeThrough: boolean;
  readonly probe: boolean;
}

/** What a drawing on the slice becomes. */
export type Form = 'round' | 'extrude' | 'through' | 'revolve';

export type AttributeValue = number | number[] | Axis[];

export type Dialog =
  | { kind: 'formula' | 'gallery' | 'export' | 'share' | 'sweep' | 'chain' | 'study' | 'verify' | 'benchmark' | 'help' }
  | { kind: 'sheet'; sheet: Sheet; name: string; file: File }
  | { kind: 'import'; source: Source; name: string };

/** Work in hand that can be given up. */
export interface Progress {
  readonly label: string;
  /** From 0 to 1, if that is known. */
  readonly share?: number;
  cancel(): void;
}

/** What is under the pointer. `at` is in the window. */
export interface Probe {
  readonly at: readonly number[];
  readonly point: readonly number[];
  readonly pane: number;
}

/** The session writes these. */
interface RunState extends Shown {
  gpu?: Gpu;
  scene?: Scene;
  /** What reset goes back to: the scene as opened, with the edits made since folded into its start. */
  start?: Scene;
  /** As the panel shows them, which may be ahead of the run. */
  params: Params;
  /** The step that the timeline is on its way to. */
  aim?: number;
  stepsPerSecond: number;
  /** Counts the changes to what is on the GPU, so that the canvas knows when to draw. */
  revision: number;
  /** Counts the scenes that have been opened, so that the panel starts afresh for each. */
  openings: number;
  playing: boolean;
  /** The scene starts again when it ends, until the user steps in. */
  looping: boolean;
  /** What must be drawn before it can run. */
  lacks?: string;
  /** How many of the user's requests are not done yet. */
  waiting: number;
  progress?: Progress;
  compare: readonly Required<Rival>[];
  rivals: readonly ShownRival[];
  /** Shapes that were drawn and are not in the picture yet. */
  pending: readonly Shape[];
  canUndo: boolean;
  canRedo: boolean;
}

/** The controls write these. */
interface ControlState {
  title: string;
  tool: ToolName;
  role: string;
  /** What new shapes carry, for the roles that have such numbers. */
  attributes: Readonly<Record<string, AttributeValue>>;
  /** Whether the lasso, the ellipse and the box cut away. */
  cutting: boolean;
  /** As a share of the domain's size. */
  brushWidth: number;
  /** Unset while the view is fitted to the domain. */
  camera?: Camera;
  orbit?: Orbit;
  /** In 3D: the axis across the slice, how far along the box it is, and whether it cuts the view. */
  slice: { readonly axis: number; readonly share: number; readonly cuts: boolean };
  form: Form;
  /** Of an extrusion from the slice, as a share of the box's side. */
  depth: number;
  /** The number of a shape of the start. */
  selected?: number;
  view: ViewOptions;
  /** A multiple of the scene's natural pace. */
  pace: number;
  plotted: string;
  dialog?: Dialog;
  error?: string;
  /** Something that went well, or has been mended. */
  notice?: string;
  probe?: Probe;
  dark: boolean;
}

export type AppState = RunState & ControlState;

const darkTheme = matchMedia('(prefers-color-scheme: dark)');

export const useApp = create<AppState>(() => ({
  params: {},
  steps: 0,
  time: 0,
  stepsPerSecond: 0,
  revision: 0,
  openings: 0,
  playing: false,
  looping: false,
  waiting: 0,
  record: NO_RECORD,
  compare: [],
  rivals: [],
  marks: [],
  warnings: [],
  pending: [],
  canUndo: false,
  canRedo: false,
  title: '',
  tool: 'brush',
  role: 'region',
  attributes: {},
  cutting: false,
  brushWidth: 0.06,
  view: { trail: true, exact: true, marks: [], seeThrough: false, probe: true },
  slice: { axis: 1, share: 0.5, cuts: false },
  form: 'round',
  depth: 0.2,
  pace: 1,
  plotted: 'volume',
  dark: darkTheme.matches,
}));

/** The state as a pane of the stage shows it. Pane 0 has the scene's own run, and the rest its rivals. */
export function inPane(state: AppState, pane: number): AppState {
  if (pane === 0) return state;
  const { simulation, model, ...rival } = state.rivals[pane - 1] ?? {};
  const field = simulation?.current.run.viewing.fields[state.view.field ?? ''] && state.view.field;
  return { ...state, ...rival, simulation, model, view: { ...state.view, field } };
}

export function dimensionsOf({ scene }: Pick<AppState, 'scene'>): number {
  return scene?.domain.min.length ?? 2;
}

/** Whether its steps are moments in time. Those of an optimiser are not. */
export function hasTime({ params }: Pick<AppState, 'params'>): boolean {
  return 'dt' in params;
}

darkTheme.addEventListener('change', ({ matches }) => useApp.setState({ dark: matches }));
