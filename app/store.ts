import { create } from 'zustand';
import type { Camera } from '../gpu/ops/picture.ts';
import type { Orbit } from '../gpu/ops/space/orbit.ts';
import type { Curve, Measures, Params, Scene, Shape, Warning } from '../src/index.ts';
import type { Exact, Marks, Model } from '../src/models/model.ts';
import type { Axis } from '../src/scene/scene.ts';
import type { Simulation } from '../src/simulation/simulation.ts';
import type { ToolName } from './canvas/tools.ts';

export interface Sample {
  readonly step: number;
  readonly time: number;
  readonly measures: Measures;
  readonly exact?: Exact;
}

/** What has been seen of a run so far. Undo puts it back along with the run. */
export interface RunRecord {
  readonly samples: readonly Sample[];
  /** Earlier outlines, oldest first. */
  readonly trail: readonly Curve[][];
  /** The exact solution at a time, where one is known. */
  readonly exactAt?: (time: number) => Exact;
}

export interface ViewOptions {
  /** The field shown in colour, if any. */
  readonly field?: string;
  readonly trail: boolean;
  readonly exact: boolean;
  readonly marks: readonly string[];
  readonly seeThrough: boolean;
}

/** What a drawing on the slice becomes. */
export type Form = 'round' | 'extrude' | 'through' | 'revolve';

export type AttributeValue = number | number[] | Axis[];

export type Dialog =
  | { kind: 'formula' }
  | { kind: 'gallery' }
  | { kind: 'export' }
  | { kind: 'sweep' }
  | { kind: 'picture'; picture: ImageBitmap; name: string };

/** The session writes these. */
interface RunState {
  simulation?: Simulation;
  scene?: Scene;
  /** What reset goes back to: the scene as opened, with the edits made since folded into its start. */
  start?: Scene;
  model?: Model;
  /** As the panel shows them, which may be ahead of the run. */
  params: Params;
  steps: number;
  time: number;
  stepsPerSecond: number;
  /** Counts the changes to what is on the GPU, so that the canvas knows when to draw. */
  revision: number;
  playing: boolean;
  /** The scene starts again when it ends, until the user steps in. */
  looping: boolean;
  /** Set while the run cannot go on by itself. */
  ended?: 'vanished' | 'converged';
  /** What must be drawn before it can run. */
  lacks?: string;
  /** How many of the user's requests are not done yet. */
  waiting: number;
  record: RunRecord;
  marks: readonly Marks[];
  warnings: readonly Warning[];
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
  playing: false,
  looping: false,
  waiting: 0,
  record: { samples: [], trail: [] },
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
  view: { trail: true, exact: true, marks: [], seeThrough: false },
  slice: { axis: 1, share: 0.5, cuts: false },
  form: 'round',
  depth: 0.2,
  pace: 1,
  plotted: 'volume',
  dark: darkTheme.matches,
}));

export function dimensionsOf({ scene }: Pick<AppState, 'scene'>): number {
  return scene?.domain.min.length ?? 2;
}

/** Whether its steps are moments in time. Those of an optimiser are not. */
export function hasTime({ params }: Pick<AppState, 'params'>): boolean {
  return 'dt' in params;
}

darkTheme.addEventListener('change', ({ matches }) => useApp.setState({ dark: matches }));
