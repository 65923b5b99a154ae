import { messageOf } from '../../gpu/core/errors.ts';
import { type Edit, type Gpu, type Params, parseScene, type Scene, type Shape } from '../../src/index.ts';
import { shapesOf } from '../../src/scene/scene.ts';
import { Saved } from '../../src/scene/state.ts';
import { Simulation } from '../../src/simulation/simulation.ts';
import { type AppState, useApp } from '../store.ts';
import { controlsFor, viewFor } from './controls.ts';
import { History, type Moment } from './history.ts';
import { Pacer } from './pacer.ts';
import { takeReadings, withExactSolution, withOutline } from './recorder.ts';
import { cleared, isSame, sceneryOf, withEdit, withShape } from './scenes.ts';

const { getState: get, setState: set } = useApp;

/** How long the end of a looping scene stays on screen. */
const LOOP_PAUSE_MILLISECONDS = 900;

/**
 * The open work: one simulation, its history and its clock. Whatever changes it is a task, and tasks run one at a time
 * between frames. A task that fails shows its message and leaves the work as it was.
 */
export class Session {
  /** Resolves once the canvas shows the latest state. The canvas sets it. */
  drawn: () => Promise<void> = async () => {};
  private readonly history = new History();
  private readonly pacer: Pacer;
  private tasks: Promise<void> = Promise.resolve();
  /** Changes from a gesture that are not applied yet. */
  private waiting: { params?: Params; shapes?: Map<number, Shape | undefined> } | undefined;
  /** Whether something is being dragged, so that its changes are one step of undo. */
  private dragging = false;
  private ticking = false;

  constructor(readonly gpu: Gpu) {
    this.pacer = new Pacer(gpu.software ? 60 : 9);
  }

  /** Replaces the work by a scene or a snapshot. Undo brings the old work back. */
  open(load: () => Promise<Scene>, { play = false, loop = false } = {}): void {
    this.change(async () => {
      const { state, ...scene } = await parseScene(await load());
      const checkpoint = state && { step: state.step, saved: Saved.unpack(state) };
      await this.enter({ scene, start: scene, title: scene.title ?? '', checkpoint });
      const isInstant = get().model?.instant;
      set({ ...viewFor(get()), dialog: undefined, looping: loop && !isInstant });
      this.setPlaying(play && !isInstant);
    });
  }

  /** Goes back to step 0 with what has been drawn and set since, changed further by `alter`. */
  restart(alter: (start: Scene) => Scene | Promise<Scene> = (start) => start): void {
    this.change(async () => this.enterAtStart(await alter(get().start as Scene)));
  }

  reset(): void {
    this.pause();
    this.restart();
  }

  clear(): void {
    this.pause();
    this.change(() => this.enterAtStart(cleared(get().start as Scene), ''));
  }

  paint(shape: Shape): void {
    set({ pending: [...get().pending, shape] });
    this.change(async () => {
      // With nothing left to paint on, a stroke begins a new drawing in the same scenery.
      const beginsAgain = get().ended === 'vanished' && get().steps > 0;
      if (beginsAgain) await this.enterAtStart(withEdit(sceneryOf(get().start as Scene), { shapes: [shape] }), '');
      else await this.edit({ shapes: [shape] });
    });
    this.queue(async () => {
      await this.drawn();
      set({ pending: get().pending.filter((each) => each !== shape) });
    });
  }

  /** Changes one shape of the start, or removes it. The run goes on if the shape stands still, and else starts again. */
  replaceShape(index: number, shape?: Shape, more = false): void {
    this.gesture(more, { ...this.waiting, shapes: new Map(this.waiting?.shapes).set(index, shape) });
  }

  setParams(params: Params, more = false): void {
    set({ params: { ...get().params, ...params } });
    this.gesture(more, { ...this.waiting, params: { ...this.waiting?.params, ...params } });
  }

  undo(): void {
    this.travel(this.history.past, this.history.future);
  }

  redo(): void {
    this.travel(this.history.future, this.history.past);
  }

  play(): void {
    if (get().lacks) set({ error: get().lacks });
    if (get().ended && get().steps > 0) this.restart();
    this.queue(async () => this.setPlaying(!get().lacks));
  }

  pause(): void {
    set({ playing: false, looping: false });
    this.measure();
  }

  step(): void {
    this.pause();
    this.queue((simulation) => this.advance(simulation, 1));
  }

  measure(): void {
    this.queue(takeReadings);
  }

  /** Runs a task on the open simulation, between frames. */
  queue(task: (simulation: Simulation) => Promise<void>): void {
    this.enqueue(async () => {
      const { simulation } = get();
      if (simulation) await task(simulation);
    });
  }

  /** The app is busy while any such task waits. */
  private enqueue(task: () => Promise<void>): void {
    set({ waiting: get().waiting + 1 });
    this.tasks = this.tasks
      .then(task)
      .catch((error: unknown) => this.publish({ error: messageOf(error) }))
      .then(() => set({ waiting: get().waiting - 1 }));
  }

  /** With `more`, further changes of the same gesture are to come. Those that pile up are applied as one. */
  private gesture(more: boolean, waiting: Session['waiting']): void {
    const [isQueued, continues] = [this.waiting !== undefined, this.dragging];
    [this.waiting, this.dragging] = [waiting, more];
    if (isQueued) return;
    const apply = async (): Promise<void> => {
      const { params = {}, shapes = [] } = this.waiting ?? {};
      this.waiting = undefined;
      const now = get().simulation?.params ?? {};
      if (Object.entries(params).some(([name, value]) => !isSame(now[name], value))) await this.edit({ params });
      for (const [index, shape] of shapes) await this.replace(index, shape);
      await this.drawn();
    };
    if (continues) this.queue(apply);
    else this.change(apply);
  }

  private async replace(index: number, shape?: Shape): Promise<void> {
    const { simulation, start, model } = get();
    const old = start?.shapes?.[index];
    if (!simulation || !start || !old || isSame(old, shape)) return;
    const changed = withShape(start, index, shape);
    const place = shapesOf(simulation.document).findLastIndex((each) => isSame(each, old));
    const goesOn = simulation.steps > 0 && place >= 0 && model?.roles[old.role ?? 'region'].still;
    await (goesOn ? this.edit({ replace: [{ index: place, shape }] }, changed) : this.enterAtStart(changed));
  }

  /** A task that can be undone. */
  private change(task: () => Promise<void>): void {
    set({ looping: false, error: undefined });
    this.enqueue(async () => {
      const before = await this.moment();
      await task();
      if (before) this.history.remember(before);
      this.publish();
    });
  }

  private travel(from: Moment[], to: Moment[]): void {
    set({ looping: false });
    this.queue(async () => {
      const [target, here] = [from.at(-1), await this.moment()];
      if (!target || !here) return;
      await this.enter(target);
      from.pop();
      to.push(here);
      this.publish();
    });
  }

  private async moment(): Promise<Moment | undefined> {
    const { simulation, start, title, record } = get();
    if (!simulation || !start) return undefined;
    const atStart = { scene: simulation.document, start, title };
    // A run that has failed has no state to keep, and can still be left.
    return simulation.checkpoint().then(
      (checkpoint) => ({ ...atStart, checkpoint, record }),
      () => atStart,
    );
  }

  private async enterAtStart(start: Scene, title = get().title): Promise<void> {
    const scene = await parseScene(start);
    await this.enter({ scene, start: scene, title });
  }

  private async enter({ scene, start, title, checkpoint, record }: Moment): Promise<void> {
    const simulation = await Simulation.start(this.gpu, scene, checkpoint);
    const old = get().simulation;
    const fresh =
      record ??
      (await withExactSolution(simulation, { samples: [], trail: [] }).catch((error: unknown) => {
        simulation.dispose();
        throw error;
      }));
    const { model } = simulation;
    if (model !== old?.model) set(controlsFor(model));
    if (scene.stop || old?.model !== model || !old.document.stop) this.pacer.adopt(simulation);
    this.pacer.resume();
    set({ start, simulation, model, scene, params: simulation.params, title, record: fresh });
    if (scene.domain.min.length !== old?.document.domain.min.length)
      set({ ...viewFor(get()), attributes: {}, tool: scene.domain.min.length === 3 ? 'pan' : 'brush' });
    old?.dispose();
    await this.settle(simulation);
  }

  /** At step 0 an edit changes the scene itself. Later it is an event. */
  private async edit(edit: Edit, start = withEdit(get().start as Scene, edit)): Promise<void> {
    const { simulation, title, record } = get();
    if (!simulation) return;
    if (simulation.steps === 0) {
      return this.enter({ scene: await parseScene(withEdit(simulation.document, edit)), start, title });
    }
    // A run that has failed cannot be edited, so the remedy is tried from its start.
    if (await hasFailed(simulation)) return this.enterAtStart(start);
    await simulation.edit(edit);
    set({ start, record: await withExactSolution(simulation, record) });
    await this.settle(simulation);
  }

  private async settle(simulation: Simulation): Promise<void> {
    const ended = await runTo(simulation, simulation.steps);
    await takeReadings(simulation);
    const lacks = simulation.current.run.lacks?.replace(/^\w+: (.)/, (_, first: string) => first.toUpperCase());
    this.publish({ ended, lacks });
    void this.tick();
  }

  private async advance(simulation: Simulation, count: number): Promise<void> {
    const { trailInterval } = this.pacer;
    const [from, events] = [simulation.steps, simulation.document.events ?? []];
    const nextOutline = trailInterval * (Math.floor(from / trailInterval) + 1);
    const nextEvent = events.find(({ step }) => step > from)?.step ?? Number.POSITIVE_INFINITY;
    const last = this.lastStep(simulation);
    const ended = await runTo(simulation, Math.min(from + count, nextOutline, nextEvent, last));
    const { steps } = simulation;
    if (steps === nextOutline) set({ record: await withOutline(simulation, get().record) });
    if (steps === nextEvent) set({ record: await withExactSolution(simulation, get().record) });
    const stopped = steps === last && !get().looping;
    if (ended || steps === last || !get().playing) await takeReadings(simulation);
    else await this.pacer.measureIfDue(() => takeReadings(simulation));
    this.publish({
      ended,
      stepsPerSecond: this.pacer.rate(steps),
      ...(stopped && { playing: false }),
    });
  }

  /** A scene pauses at its stop. Played again, or once painted on, it goes on without one. */
  private lastStep(simulation: Simulation): number {
    const last = simulation.lastStep(get().start?.stop ?? {});
    return last > simulation.steps || get().looping ? last : Number.POSITIVE_INFINITY;
  }

  private setPlaying(playing: boolean): void {
    set({ playing });
    this.pacer.resume();
    void this.tick();
  }

  /** The clock. It runs only while there is something to move. */
  private async tick(): Promise<void> {
    if (this.ticking) return;
    this.ticking = true;
    while (get().playing && !get().lacks && (!get().ended || get().looping)) {
      this.tasks = this.tasks
        .then(() => this.frame())
        .catch((error: unknown) => this.publish({ error: messageOf(error), playing: false }));
      await this.tasks;
      await Promise.all([this.drawn(), new Promise(requestAnimationFrame)]);
    }
    this.ticking = false;
  }

  private async frame(): Promise<void> {
    const { simulation, playing, looping, ended, pace } = get();
    if (!simulation || !playing || get().lacks) return;
    if (looping && (ended || simulation.steps >= this.lastStep(simulation))) {
      await new Promise((resolve) => setTimeout(resolve, LOOP_PAUSE_MILLISECONDS));
      if (get().looping) await this.enterAtStart(get().start as Scene);
      return;
    }
    const due = this.pacer.stepsDue(simulation, pace);
    if (due > 0) await this.advance(simulation, due);
  }

  private publish(more: Partial<AppState> = {}): void {
    const { simulation, revision, params: shown } = get();
    const { past, future } = this.history;
    set({ ...more, canUndo: past.length > 0, canRedo: future.length > 0 });
    if (!simulation) return;
    const { document: scene, steps, time } = simulation;
    const params = { ...simulation.params, ...this.waiting?.params };
    set({ scene, steps, time, params: isSame(params, shown) ? shown : params, revision: revision + 1 });
  }
}

async function runTo(simulation: Simulation, steps: number): Promise<AppState['ended']> {
  const ending = await simulation.run({ steps });
  return ending === 'stop' ? undefined : ending;
}

function hasFailed(simulation: Simulation): Promise<boolean> {
  return simulation.observe(async () => false).catch(() => true);
}
