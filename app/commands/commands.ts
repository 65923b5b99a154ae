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
import { MAX_RIVALS } from '../../src/scene/scene.ts';
import { TOOLS } from '../drawing/tools.ts';
import { chooseFile } from '../session/files.ts';
import { dimensionsOf, isMoving } from '../state/selectors.ts';
import type { AppState, Dialog, ToolName } from '../state/store.ts';
import { getState } from '../state/store.ts';
import { faceSlice, fitView, turnView, zoomView } from './camera.ts';
import type { Command } from './command.ts';
import { openDialog } from './dialogs.ts';
import { chooseTool, roleForPoints, selectShape } from './ink.ts';
import { setViewOptions, toggleCut } from './view.ts';

/** An arrow key moves the view as a drag of this length does. */
const KEY_PIXELS = 25;

export const TOOL_COMMANDS: readonly Command[] = Object.entries(TOOLS).map(([name, { label, icon, key, inSpace }]) => ({
  label,
  icon,
  inSpace,
  keys: [key],
  active: ({ tool }) => tool === name,
  enabled: (state) => name !== 'point' || roleForPoints(state) !== undefined,
  run: () => chooseTool(name as ToolName),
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
    run: (session) => session.seek(Math.max(0, (getState().aim ?? getState().steps) - 1)),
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
  formula: dialogCommand('formula', 'Shape from a formula', SquareFunction, 'F'),
  gallery: { ...dialogCommand('gallery', 'Gallery', LayoutGrid, 'G'), enabled: () => true },
  open: { label: 'Open', icon: FolderOpen, keys: ['Mod+O'], run: chooseFile },
  share: dialogCommand('share', 'Share', Link, 'S'),
  export: dialogCommand('export', 'Export', Download, 'Mod+S'),
  compare: {
    label: 'Compare with another run',
    icon: Columns2,
    keys: ['K'],
    enabled: ({ model, compare }: AppState) => model !== undefined && compare.length < MAX_RIVALS,
    run: (session) =>
      session.setCompare((compare) => [...compare, { model: String(getState().model?.id), params: {} }]),
  },
  study: dialogCommand('study', 'Convergence study', TrendingDown, 'Y'),
  chain: dialogCommand('chain', 'Use this result', Workflow, 'U'),
  verify: dialogCommand('verify', 'Verify on this GPU', BadgeCheck),
  benchmark: dialogCommand('benchmark', 'Benchmark this GPU', Gauge),
  help: dialogCommand('help', 'Shortcuts', Keyboard, '?', 'Shift+?'),
  zoomIn: { label: 'Zoom in', icon: ZoomIn, keys: ['=', '+', 'Shift++'], run: () => zoomView(1.5) },
  zoomOut: { label: 'Zoom out', icon: ZoomOut, keys: ['-'], run: () => zoomView(1 / 1.5) },
  fit: {
    label: 'Fit to the window',
    icon: Maximize,
    keys: ['0'],
    run: fitView,
  },
  left: arrowCommand('left', ArrowLeft, -1, 0),
  right: arrowCommand('right', ArrowRight, 1, 0),
  up: arrowCommand('up', ArrowUp, 0, -1),
  down: arrowCommand('down', ArrowDown, 0, 1),
  cut: {
    label: 'Cut the view at the slice',
    icon: Scissors,
    keys: ['C'],
    enabled: isInSpace,
    active: ({ slice }) => slice.cuts,
    run: toggleCut,
  },
  face: { label: 'Face the slice', icon: Focus, keys: ['1'], enabled: isInSpace, run: faceSlice },
  seeThrough: {
    label: 'See through',
    icon: Blend,
    keys: ['T'],
    enabled: isInSpace,
    active: ({ view }) => view.seeThrough,
    run: () => setViewOptions({ seeThrough: !getState().view.seeThrough }),
  },
  remove: {
    label: 'Delete the shape',
    icon: Trash2,
    keys: ['Delete', 'Backspace'],
    enabled: ({ start, selected = -1 }) => start?.shapes?.[selected] !== undefined,
    run: (session) => {
      session.replaceShape(Number(getState().selected));
      selectShape(undefined);
    },
  },
} satisfies Record<string, Command>;

/** The help sheet lists the commands in these groups. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  Drawing: [...TOOL_COMMANDS, COMMANDS.formula, COMMANDS.remove, COMMANDS.clear],
  Running: [
    { ...COMMANDS.play, label: 'Play or pause' },
    COMMANDS.step,
    COMMANDS.back,
    COMMANDS.reset,
    COMMANDS.undo,
    COMMANDS.redo,
    COMMANDS.compare,
    COMMANDS.study,
    COMMANDS.chain,
  ],
  Files: [COMMANDS.gallery, COMMANDS.open, COMMANDS.share, COMMANDS.export, COMMANDS.help],
  Viewing: [
    COMMANDS.zoomIn,
    COMMANDS.zoomOut,
    COMMANDS.fit,
    { ...COMMANDS.left, label: 'Move the view', keys: ['Arrows'] },
    COMMANDS.cut,
    COMMANDS.face,
    COMMANDS.seeThrough,
  ],
};

function dialogCommand(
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
    run: () => openDialog({ kind }),
  };
}

function arrowCommand(way: string, icon: LucideIcon, across: number, down: number): Command {
  const key = `Arrow${way[0].toUpperCase()}${way.slice(1)}`;
  return {
    label: `Move the view ${way}`,
    icon,
    keys: [key],
    run: () => turnView(KEY_PIXELS * across, KEY_PIXELS * down),
  };
}

function isInSpace(state: AppState): boolean {
  return dimensionsOf(state) === 3;
}
