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
  /** This is the field shown in colour, if any. */
  readonly field?: string;
  readonly trail: boolean;
  readonly exact: boolean;
  readonly marks: readonly string[];
  readonly seeThrough: boolean;
  readonly probe: boolean;
}

export type ToolName = 'select' | 'point' | 'brush' | 'eraser' | 'lasso' | 'polygon' | 'ellipse' | 'box' | 'pan';

/** A form says what solid a drawing on the slice becomes. */
export type Form = 'round' | 'extrude' | 'through' | 'revolve';

/** The slice of a 3D scene lies across `axis`, at the fraction `fraction` of the box. It may cut the view. */
export interface SliceSetting {
  readonly axis: number;
  readonly fraction: number;
  readonly cuts: boolean;
}

export type AttributeValue = number | number[] | Axis[];

export type Dialog =
  | { kind: 'formula' | 'gallery' | 'export' | 'share' | 'sweep' | 'chain' | 'study' | 'verify' | 'benchmark' | 'help' }
  | { kind: 'sheet'; sheet: Sheet; name: string; file: File }
  | { kind: 'import'; source: Source; name: string };

/** This describes the task in hand, which can be cancelled. */
export interface Progress {
  readonly label: string;
  /** The task is done to this fraction, if that is known. */
  readonly fraction?: number;
  cancel(): void;
}

/** The probe is the `point` of the domain under the pointer, which is `at` that pixel of the window. */
export interface Probe {
  readonly at: readonly number[];
  readonly point: readonly number[];
  readonly pane: number;
}

/** The session writes this part of the state. */
interface RunState extends Shown {
  gpu?: Gpu;
  scene?: Scene;
  /** This is what reset goes back to: the scene as opened, with the edits made since folded into its start. */
  start?: Scene;
  /** The panel shows these parameters, which may be ahead of the run's. */
  params: Params;
  /** This is the step that the timeline is on its way to. */
  aim?: number;
  stepsPerSecond: number;
  /** Counts the changes to what is on the GPU, so that the canvas knows when to draw. */
  revision: number;
  /** Counts the scenes that have been opened, so that the panel starts afresh for each. */
  openings: number;
  playing: boolean;
  /** The scene starts again when it ends, until the user steps in. */
  looping: boolean;
  /** This message says what must be drawn before the scene can run. */
  lacks?: string;
  /** This is how many of the user's requests are not done yet. */
  waiting: number;
  progress?: Progress;
  compare: readonly Required<Rival>[];
  rivals: readonly ShownRival[];
  /** These shapes have been drawn and are not in the picture yet. */
  pending: readonly Shape[];
  canUndo: boolean;
  canRedo: boolean;
}

/** The commands of app/commands write this part of the state. */
interface ControlState {
  title: string;
  tool: ToolName;
  role: string;
  /** New shapes carry these attributes, if their role has them. */
  attributes: Readonly<Record<string, AttributeValue>>;
  /** This says whether the lasso, the ellipse and the box cut away. */
  cutting: boolean;
  /** The width is a fraction of the domain's longest side. */
  brushWidth: number;
  /** There is no camera while the view is fitted to the domain. */
  camera?: Camera;

  slice: SliceSetting;
  form: Form;
  /** An extrusion from the slice is this deep, as a fraction of the box's side. */
  depth: number;
  /** This is the index of the selected shape in `start`. */
  selected?: number;
  view: ViewOptions;
  /** This is a multiple of the scene's natural pace. */
  pace: number;
  plotted: string;
  dialog?: Dialog;
  error?: string;
  /** A notice tells of something that went well, or has been mended. */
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
  slice: { axis: 1, fraction: 0.5, cuts: false },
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
