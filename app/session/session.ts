import {
  type Gpu,
  openGpu,
  type Params,
  parseScene,
  type Scene,
  type Shape,
  type Simulation,
} from '../../src/index.ts';
import { isSame } from '../../src/scene/same.ts';
import { Saved } from '../../src/scene/state.ts';
import { cleared, withEdit, withoutRegion } from '../../src/simulation/documents/edit.ts';
import { withFeeds } from '../../src/simulation/simulation.ts';
import type { AppState } from '../state/store.ts';
import { getState, setState } from '../state/store.ts';
import { Autosave } from './autosave.ts';
import { viewFor } from './controls.ts';
import { History, type Moment } from './history.ts';
import { Player } from './player.ts';
import { Tasks } from './tasks.ts';
import { Workspace } from './workspace.ts';

/** A device that is lost again within this time is likely being lost to the scene, so the run is left paused. */
const REPEATED_LOSS_MILLISECONDS = 30_000;

/**
 * The session has the commands that change the open work. Each is a task, and tasks run one at a time between frames. A
 * task that fails, or is cancelled, leaves the work as it was.
 */
export class Session {
  /** Each canvas has a function here whose promise resolves once it shows the latest state. */
  readonly canvases = new Set<() => Promise<void> | undefined>();
  readonly tasks = new Tasks(() => this.workspace.publish());
  private readonly workspace = new Workspace(this.tasks);
  readonly autosave = new Autosave(this.workspace);
  private readonly player = new Player(
    this.workspace,
    this.tasks,
    () => this.autosave.saveIfDue(),
    () => this.drawn(),
  );
  private readonly history = new History();
  /** These are changes from a gesture that are not applied yet. */
  private waiting: { params?: Params; shapes?: Map<number, Shape | undefined> } | undefined;
  /** This says whether something is being dragged, so that its changes are one step of undo. */
  private dragging = false;
  private losses: number[] = [];

  constructor(gpu: Gpu) {
    this.watchDevice(gpu);
  }

  /** Replaces the work by a scene or a snapshot. The old work stays in the gallery, and undo brings it back. */
  open(load: () => Promise<Scene>, { loop = false, keep = !loop }: { loop?: boolean; keep?: boolean } = {}): void {
    this.resume(async () => {
      const { state, compare = [], ...scene } = await withFeeds(getState().gpu as Gpu, await parseScene(await load()));
      return {
        work: keep ? crypto.randomUUID() : undefined,
        scene,
        start: scene,
        title: scene.title ?? '',
        compare: compare.map(({ model = scene.model, params = {} }) => ({ model, params })),
        checkpoint: state && { step: state.step, saved: Saved.unpack(state) },
        loop,
      };
    });
  }

  /** Replaces the work by a moment. With `loop` it plays over and over until the user steps in. */
  resume(load: () => Promise<Moment & { loop?: boolean }>): void {
    setState({ looping: false });
    const task = async (): Promise<void> => {
      const moment = await load();
      await this.autosave.leave();
      await this.workspace.enter(moment);
      const looping = Boolean(moment.loop) && !getState().model?.instant;
      setState({ ...viewFor(getState()), dialog: undefined, looping, openings: getState().openings + 1 });
      this.player.setPlaying(looping);
    };
    this.change('Opening', task, { edits: false });
  }

  /** Goes back to step 0 with what has been drawn and set since, changed further by `alter`. */
  restart(alter?: (start: Scene) => Scene | Promise<Scene>): void {
    const task = async (): Promise<void> => {
      const start = getState().start as Scene;
      await this.workspace.enterAtStart(alter ? await alter(start) : start);
    };
    this.change('Starting again', task, { edits: alter !== undefined });
  }

  reset(): void {
    this.pause();
    this.restart();
  }

  clear(): void {
    this.pause();
    this.change('Clearing', () => this.workspace.enterAtStart(cleared(getState().start as Scene), ''));
  }

  paint(shape: Shape): void {
    setState({ pending: [...getState().pending, shape] });
    this.change('Painting', async () => {
      // With nothing left to paint on, a stroke begins a new drawing in the same scenery.
      const beginsAgain = getState().ended === 'vanished' && getState().steps > 0;
      const edit = { shapes: [shape] };
      if (beginsAgain) await this.workspace.enterAtStart(withEdit(withoutRegion(getState().start as Scene), edit), '');
      else await this.workspace.edit(edit);
    });
    this.queue('Drawing', async () => {
      await this.drawn();
      setState({ pending: getState().pending.filter((each) => each !== shape) });
    });
  }

  /** Changes one shape of the start, or removes it. While `isDragging`, further changes of the same gesture are to come. */
  replaceShape(index: number, shape?: Shape, { isDragging = false } = {}): void {
    this.gesture(isDragging, { ...this.waiting, shapes: new Map(this.waiting?.shapes).set(index, shape) });
  }

  setParams(params: Params, { isDragging = false } = {}): void {
    setState({ params: { ...getState().params, ...params } });
    this.gesture(isDragging, { ...this.waiting, params: { ...this.waiting?.params, ...params } });
  }

  setCompare(alter: (compare: AppState['compare']) => AppState['compare']): void {
    this.change('Catching up', () => this.workspace.compare(alter(getState().compare)));
  }

  /** Stores the work under the title that has been typed. */
  retitle(): void {
    this.queue('Saving', () => this.autosave.save({ keeps: true }));
  }

  undo(): void {
    this.travel(this.history.past, this.history.future);
  }

  redo(): void {
    this.travel(this.history.future, this.history.past);
  }

  play(): void {
    if (getState().lacks) setState({ error: getState().lacks });
    if (getState().ended && getState().steps > 0) this.restart();
    this.queue('Starting', async () => this.player.setPlaying(!getState().lacks));
  }

  pause(): void {
    setState({ playing: false, looping: false });
    this.queue('Measuring', async () => {
      await this.workspace.settle();
      await this.autosave.save();
    });
  }

  step(): void {
    setState({ playing: false, looping: false });
    this.queue('Stepping', async ({ steps }) => {
      await this.workspace.advance(steps + 1, { mustMeasure: true });
      await this.autosave.save();
    });
  }

  /** Goes to a step, earlier or later. While the aim keeps moving, only its latest place counts. */
  seek(aim: number): void {
    const isOnTheWay = getState().aim !== undefined;
    setState({ aim, playing: false, looping: false });
    if (isOnTheWay) return;
    this.tasks.request('Replaying', async () => {
      try {
        let step: number | undefined;
        while (step !== getState().aim && !this.tasks.isCancelled) {
          step = Number(getState().aim);
          await this.workspace.seek(step, () => getState().aim === step);
          await this.drawn();
        }
      } finally {
        setState({ aim: undefined });
      }
      await this.autosave.save();
    });
  }

  measure(): void {
    this.queue('Measuring', () => this.workspace.measure());
  }

  /** Runs a task on the open simulation, between frames. */
  queue(label: string, task: (simulation: Simulation) => Promise<void>): void {
    this.tasks.request(label, async () => {
      const { simulation } = getState();
      if (simulation) await task(simulation);
    });
  }

  private drawn(): Promise<unknown> {
    return Promise.all([...this.canvases].map((drawn) => drawn()));
  }

  /** Changes that pile up are applied as one. */
  private gesture(isDragging: boolean, waiting: Session['waiting']): void {
    const isQueued = this.waiting !== undefined;
    const continues = this.dragging;
    this.waiting = waiting;
    this.dragging = isDragging;
    this.workspace.draggedParams = waiting?.params;
    if (isQueued) return;
    const apply = async (): Promise<void> => {
      const { params = {}, shapes = [] } = this.waiting ?? {};
      this.waiting = undefined;
      this.workspace.draggedParams = undefined;
      const now = getState().simulation?.params ?? {};
      if (Object.entries(params).some(([name, value]) => !isSame(now[name], value)))
        await this.workspace.edit({ params });
      for (const [index, shape] of shapes) await this.workspace.replace(index, shape);
      await this.drawn();
    };
    if (continues) this.queue('Applying', () => apply().then(() => this.afterChange({ saves: !this.dragging })));
    else this.change('Applying', apply);
  }

  /** Runs a task that can be undone. If it `edits`, the work becomes worth keeping. */
  private change(label: string, task: () => Promise<void>, { edits = true } = {}): void {
    setState({ looping: false, error: undefined, notice: undefined });
    this.tasks.request(label, async () => {
      const before = await this.workspace.moment();
      await task();
      if (before) this.history.remember(before);
      if (before && this.tasks.isCancelled) this.travel(this.history.past, []);
      if (edits) this.workspace.work ??= crypto.randomUUID();
      await this.afterChange();
    });
  }

  private travel(from: Moment[], to: Moment[]): void {
    setState({ looping: false });
    this.queue('Going back', async () => {
      const target = from.at(-1);
      const here = await this.workspace.moment();
      if (!target || !here) return;
      await this.workspace.enter(target);
      from.pop();
      to.push(here);
      await this.afterChange();
    });
  }

  private async afterChange({ saves = true } = {}): Promise<void> {
    setState({ canUndo: this.history.past.length > 0, canRedo: this.history.future.length > 0 });
    if (saves) await this.autosave.save();
    void this.player.tick();
  }

  /** When the device is lost, another is opened, and the run is replayed on it from its last checkpoint. */
  private watchDevice(gpu: Gpu): void {
    setState({ gpu });
    void gpu.device.lost.then(() => {
      const { steps } = getState();
      const now = performance.now();
      this.losses = [...this.losses.filter((at) => now - at < REPEATED_LOSS_MILLISECONDS), now];
      if (this.losses.length > 1) setState({ playing: false });
      this.tasks.request('Restarting the GPU', async () => {
        const next = this.losses.length > 2 ? undefined : await openGpu().catch(() => undefined);
        if (!next)
          return setState({
            error:
              'The GPU has stopped, and does not start again. Your work is stored: reload the page, and try fewer cells.',
          });
        this.watchDevice(next);
        await this.workspace.seek(steps);
        setState({ notice: `The GPU was reset. The run has been rebuilt at step ${getState().steps}.` });
        void this.player.tick();
      });
    });
  }
}
