import {
  ArrowDown,
  ArrowLeft,
  ArrowRight,
  ArrowUp,
  BadgeCheck,
  Blend,
  Columns2,
  Download,
  Focus,
  FolderOpen,
  Gauge,
  Keyboard,
  LayoutGrid,
  Link,
  type LucideIcon,
  Maximize,
  Pause,
  Play,
  Redo2,
  RotateCcw,
  Scissors,
  SquareFunction,
  StepBack,
  StepForward,
  Trash2,
  TrendingDown,
  Undo2,
  Workflow,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import { MOST_RIVALS } from '../src/scene/scene.ts';
import { faceSlice, turnView, zoomView } from './canvas/camera.ts';
import { TOOLS, type ToolName } from './canvas/tools.ts';
import { chooseFile } from './session/files.ts';
import type { Session } from './session/session.ts';
import { type AppState, type Dialog, dimensionsOf, useApp } from './store.ts';

/** Something a person can do, from a button or from the keyboard. */
export interface Command {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly inSpace?: Pick<Command, 'label' | 'icon'>;
  /** The first is the one shown. `Mod` is Ctrl, or Command on a Mac. */
  readonly keys: readonly string[];
  enabled?(state: AppState): boolean;
  /** For a command that switches something on. */
  active?(state: AppState): boolean;
  run(session: Session): void;
}

const { setState: set } = useApp;
/** An arrow key moves the view as a drag of this length does. */
const KEY_PIXELS = 25;

export const TOOL_COMMANDS: readonly Command[] = Object.entries(TOOLS).map(([name, { label, icon, key, inSpace }]) => ({
  label,
  icon,
  inSpace,
  keys: [key],
  active: ({ tool }) => tool === name,
  ...(name === 'point' && { enabled: (state: AppState) => pointRole(state) !== undefined }),
  run: () => set((state) => ({ tool: name as ToolName, role: (name === 'point' && pointRole(state)) || state.role })),
}));

export const COMMANDS = {
  play: {
    label: 'Play',
    icon: Play,
    keys: ['Space'],
    enabled: (state) => !isMoving(state) && !state.model?.instant,
    run: (session) => session.play(),
  },
  pause: { label: 'Pause', icon: Pause, keys: ['Space'], enabled: isMoving, run: (session) => session.pause() },
  step: {
    label: 'Step',
    icon: StepForward,
    keys: ['.'],
    enabled: ({ ended, lacks, model }) => !ended && !lacks && !model?.instant,
    run: (session) => session.step(),
  },
  back: {
    label: 'Step back',
    icon: StepBack,
    keys: [','],
    enabled: ({ steps }) => steps > 0,
    run: (session) => session.seek(Math.max(0, (useApp.getState().aim ?? useApp.getState().steps) - 1)),
  },
  reset: {
    label: 'Reset',
    icon: RotateCcw,
    keys: ['Home'],
    enabled: ({ steps }) => steps > 0,
    run: (session) => session.reset(),
  },
  clear: { label: 'Clear the drawing', icon: Trash2, keys: ['Shift+Delete'], run: (session) => session.clear() },
  undo: {
    label: 'Undo',
    icon: Undo2,
    keys: ['Mod+Z'],
    enabled: ({ canUndo }) => canUndo,
    run: (session) => session.undo(),
  },
  redo: {
    label: 'Redo',
    icon: Redo2,
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    enabled: ({ canRedo }) => canRedo,
    run: (session) => session.redo(),
  },
  formula: opening('formula', 'Shape from a formula', SquareFunction, 'F'),
  gallery: { ...opening('gallery', 'Gallery', LayoutGrid, 'G'), enabled: () => true },
  open: { label: 'Open', icon: FolderOpen, keys: ['Mod+O'], run: chooseFile },
  share: opening('share', 'Share', Link, 'S'),
  export: opening('export', 'Export', Download, 'Mod+S'),
  compare: {
    label: 'Compare with another run',
    icon: Columns2,
    keys: ['K'],
    enabled: ({ model, compare }: AppState) => model !== undefined && compare.length < MOST_RIVALS,
    run: (session) =>
      session.setCompare((compare) => [...compare, { model: String(useApp.getState().model?.id), params: {} }]),
  },
  study: opening('study', 'Convergence study', TrendingDown, 'Y'),
  chain: opening('chain', 'Use this result', Workflow, 'U'),
  verify: opening('verify', 'Verify on this GPU', BadgeCheck),
  benchmark: opening('benchmark', 'Benchmark this GPU', Gauge),
  help: opening('help', 'Shortcuts', Keyboard, '?', 'Shift+?'),
  zoomIn: { label: 'Zoom in', icon: ZoomIn, keys: ['=', '+', 'Shift++'], run: () => zoomView(1.5) },
  zoomOut: { label: 'Zoom out', icon: ZoomOut, keys: ['-'], run: () => zoomView(1 / 1.5) },
  fit: {
    label: 'Fit to the window',
    icon: Maximize,
    keys: ['0'],
    run: () => set({ camera: undefined, orbit: undefined }),
  },
  left: turning('left', ArrowLeft, -1, 0),
  right: turning('right', ArrowRight, 1, 0),
  up: turning('up', ArrowUp, 0, -1),
  down: turning('down', ArrowDown, 0, 1),
  cut: {
    label: 'Cut the view at the slice',
    icon: Scissors,
    keys: ['C'],
    enabled: isInSpace,
    active: ({ slice }) => slice.cuts,
    run: () => set(({ slice }) => ({ slice: { ...slice, cuts: !slice.cuts } })),
  },
  face: { label: 'Face the slice', icon: Focus, keys: ['1'], enabled: isInSpace, run: faceSlice },
  seeThrough: {
    label: 'See through',
    icon: Blend,
    keys: ['T'],
    enabled: isInSpace,
    active: ({ view }) => view.seeThrough,
    run: () => set(({ view }) => ({ view: { ...view, seeThrough: !view.seeThrough } })),
  },
  remove: {
    label: 'Delete the shape',
    icon: Trash2,
    keys: ['Delete', 'Backspace'],
    enabled: ({ start, selected = -1 }) => start?.shapes?.[selected] !== undefined,
    run: (session) => {
      session.replaceShape(Number(useApp.getState().selected));
      set({ selected: undefined });
    },
  },
} satisfies Record<string, Command>;

const { play, step, back, reset, undo, redo, formula, remove, clear, ...others } = COMMANDS;
const { gallery, open, share, compare, study, chain, help, zoomIn, zoomOut, fit, cut, face, seeThrough } = others;

/** As the help sheet lists them. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  Drawing: [...TOOL_COMMANDS, formula, remove, clear],
  Running: [{ ...play, label: 'Play or pause' }, step, back, reset, undo, redo, compare, study, chain],
  Files: [gallery, open, share, others.export, help],
  Viewing: [zoomIn, zoomOut, fit, { ...others.left, label: 'Move the view', keys: ['Arrows'] }, cut, face, seeThrough],
};

export function shortcutOf({ keys: [first = ''] }: Command): string {
  return first.replace('Mod', /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl');
}

function opening(
  kind: Exclude<Dialog['kind'], 'import' | 'sheet'>,
  label: string,
  icon: LucideIcon,
  ...keys: string[]
): Command {
  return {
    label,
    icon,
    keys,
    enabled: ({ simulation }) => simulation !== undefined,
    run: () => set({ dialog: { kind } }),
  };
}

function turning(way: string, icon: LucideIcon, across: number, down: number): Command {
  const key = `Arrow${way[0].toUpperCase()}${way.slice(1)}`;
  return {
    label: `Move the view ${way}`,
    icon,
    keys: [key],
    run: () => turnView(KEY_PIXELS * across, KEY_PIXELS * down),
  };
}

/** The role in hand if a point can have it, or else the first that can. */
function pointRole({ model, role }: AppState): string | undefined {
  return [role, ...Object.keys(model?.roles ?? {})].find((name) => model?.roles[name]?.takesPoints);
}

function isInSpace(state: AppState): boolean {
  return dimensionsOf(state) === 3;
}

export function isMoving({ playing, ended, looping, steps }: AppState): boolean {
  return playing && (looping || !ended || steps === 0);
}

/** Runs the command of a key press, unless the key belongs to the control that has the focus. */
export function handleKey(session: Session, event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const state = useApp.getState();
  const name = event.key === ' ' ? 'Space' : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const modified = event.ctrlKey || event.metaKey;
  if (
    state.dialog ||
    event.defaultPrevented ||
    event.altKey ||
    target.closest('input, .menu') ||
    (!modified && target.closest('select'))
  )
    return;
  if (name === 'Space' && target.closest('button, summary')) return;
  if (name === 'Home' && target.closest('.slider')) return;
  if (name.startsWith('Arrow') && target.closest('.panel, .segmented, .slider')) return;
  const pressed = [modified && 'Mod', event.shiftKey && 'Shift', name].filter(Boolean).join('+');
  const all: Command[] = [...Object.values(COMMANDS), ...TOOL_COMMANDS];
  const command = all.find(({ keys, enabled }) => keys.includes(pressed) && (enabled?.(state) ?? true));
  if (!command) return;
  event.preventDefault();
  command.run(session);
}
