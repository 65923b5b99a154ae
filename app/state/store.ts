import { createStore, useStore } from 'zustand';
import type { Gpu, Params, Scene, Shape } from '../../src/index.ts';
import type { Source } from '../../src/io/source.ts';
import type { Sheet } from '../../src/io/table/columns.ts';
import type { Axis, Rival } from '../../src/scene/scene.ts';
import type { Camera } from '../../src/view/viewport.ts';
import { EMPTY_RECORD } from '../playback/record.ts';
import type { ShownRival } from '../playback/rivals.ts';
import type { Shown } from '../playback/track.ts';

export interface ViewOptions {
  /** The field shown in colour, if any. */
  readonly field?: string;
  readonly trail: boolean;
  readonly exact: boolean;
  readonly marks: readonly string[];
  readonly seeThrough: boolean;
  readonly probe: boolean;
}

export type ToolName = 'select' | 'point' | 'brush' | 'eraser' | 'lasso' | 'polygon' | 'ellipse' | 'box' | 'pan';

/** What a drawing on the slice becomes. */
export type Form = 'round' | 'extrude' | 'through' | 'revolve';

/** The slice of a 3D scene lies across `axis`, at the fraction `share` of the box. It may cut the view. */
export interface SliceSetting {
  readonly axis: number;
  readonly share: number;
  readonly cuts: boolean;
}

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

  slice: SliceSetting;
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

const store = createStore<AppState>(() => ({
  params: {},
  steps: 0,
  time: 0,
  stepsPerSecond: 0,
  revision: 0,
  openings: 0,
  playing: false,
  looping: false,
  waiting: 0,
  record: EMPTY_RECORD,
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

export const getState = store.getState;
export const subscribe = store.subscribe;

/** Only app/commands and app/session may call this. The architecture test enforces that. */
export const setState = store.setState;

/** Gives a component a part of the state, and renders it again when that part changes. */
export function useApp<Part>(select: (state: AppState) => Part): Part {
  return useStore(store, select);
}

darkTheme.addEventListener('change', ({ matches }) => setState({ dark: matches }));
