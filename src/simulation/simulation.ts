import type { Gpu } from '../../gpu/core/device.ts';
import { type Progress, readProgress } from '../../gpu/core/progress.ts';
import type { Curve, Mesh } from '../geometry/types.ts';
import { InputError, RunError } from '../messages/errors.ts';
import { quote } from '../messages/wording.ts';
import type { Spline } from '../models/core/exporting.ts';
import type { Chart, Measures, Warning } from '../models/core/measuring.ts';
import type { Model } from '../models/core/model.ts';
import type { Origin } from '../models/core/state/state.ts';
import { loadModel } from '../models/registry.ts';
import { withDefaults } from '../scene/declaration.ts';
import { isSame } from '../scene/same.ts';
import type { Edit, Params, Scene, SceneEvent, Stop } from '../scene/scene.ts';
import { checkReplacements } from '../scene/schema/parse.ts';
import { editSchema, stopSchema } from '../scene/schema/scene.ts';
import { validate } from '../scene/schema/validate.ts';
import { Saved } from '../scene/state.ts';
import { type Build, build, messageOfFault } from './build.ts';
import type { Checkpoint } from './checkpoints.ts';
import { parseScene } from './documents/parse.ts';
import type { FieldValues } from './readings.ts';
import { measurePart, readFieldValues, readOutline, readSpline, readSurface } from './readings.ts';
import { pastOf, type Timeline, timelineOf } from './timeline.ts';

export type { FieldValues };

/** An ending says why a run stopped. */
export type Ending = 'stop' | 'converged' | 'vanished';

/** A run goes on for at most this long before it looks whether the shape is gone. */
const WATCH_MILLISECONDS = 250;

/** Builds a scene, or takes up a snapshot. A fault in it is an `InputError`. */
export async function createSimulation(gpu: Gpu, scene: Scene): Promise<Simulation> {
  const { state, ...document } = await withFeeds(gpu, await parseScene(scene));
  const simulation = await Simulation.start(gpu, document, state && { step: state.step, saved: Saved.unpack(state) });
  const { lacks } = simulation.current.run.stepping;
  if (!lacks) return simulation;
  simulation.dispose();
  throw new InputError(lacks);
}

/** @internal Returns a parsed scene with the results of its feeds in their place. */
export async function withFeeds(gpu: Gpu, scene: Scene): Promise<Scene> {
  if (!scene.feeds) return scene;
  const { resolveFeeds } = await import('./feeds.ts');
  return resolveFeeds(scene, (source) => createSimulation(gpu, source));
}

/** A simulation is a running scene. Its methods may be called without waiting: they take effect in order. */
export class Simulation {
  private timeline: Timeline;
  private stepsTaken: number;
  private queue: Promise<unknown> = Promise.resolve();
  private disposed = false;
  /** The progress that was last read holds until another step is taken. */
  private progress: Progress | undefined;

  private constructor(
    /** @internal */
    readonly gpu: Gpu,
    /** @internal */
    readonly model: Model,
    /** @internal */
    public document: Scene,
    /** @internal */
    public current: Build,
  ) {
    this.timeline = timelineOf(model, document);
    this.stepsTaken = current.step;
  }

  /** @internal `scene` must have been parsed, and have no state. */
  static async start(gpu: Gpu, scene: Scene, from?: Checkpoint): Promise<Simulation> {
    const model = await loadModel(scene.model);
    const { domain, events = [] } = scene;
    const timeline = timelineOf(model, scene);
    // Settings that an event will make are refused now, not in the middle of the run.
    for (const { step } of events) model.advise(timeline.paramsAt(step), domain);
    const step = from?.step ?? 0;
    const past = { ...scene, events: events.filter((event) => event.step <= step) };
    const origin: Origin = from ? { kind: 'snapshot', saved: from.saved } : { kind: 'start' };
    const first = await build(gpu, model, past, step, origin);
    return new Simulation(gpu, model, scene, first);
  }

  /** Returns the scene, with every edit so far among its events. Run from its start, it gives this run again. */
  get scene(): Scene {
    return structuredClone(this.document);
  }

  /** Returns every parameter as it is now, defaults included. */
  get params(): Params {
    return { ...this.current.params };
  }

  get steps(): number {
    return this.stepsTaken;
  }

  get time(): number {
    return this.timeline.timeAt(this.stepsTaken);
  }

  /** @internal Returns the step at which a stop is reached. */
  lastStep(stop: Stop): number {
    return this.timeline.lastStep(stop);
  }

  /** @internal */
  timeAt(step: number): number {
    return this.timeline.timeAt(step);
  }

  /** Takes exactly `count` steps, whatever the scene's `stop` says. A fault may show only at the next reading. */
  step(count = 1): Promise<void> {
    return this.inTurn(async () => {
      if (!Number.isInteger(count) || count < 0) {
        throw new InputError(`step: expected a whole number of steps, 0 or more, but got ${quote(count)}.`);
      }
      await this.advanceTo(this.stepsTaken + count);
      if (this.current.run.stepping.outlivesFaults) await this.checkSteppable();
    });
  }

  /** Runs to a stop, which counts from step 0 and is the scene's by default, or to the step at which the model ends. */
  run(stop: Stop = this.document.stop ?? {}): Promise<Ending> {
    return this.inTurn(async () => {
      const last = this.lastStep(validate(stopSchema, stop, 'stop'));
      if (last === Number.POSITIVE_INFINITY) throw new InputError('stop: give "steps" or "time" to say when to stop.');
      let before = this.stepsTaken;
      while (true) {
        const end = await this.findEnd();
        if (end && this.nextEventStep() === Number.POSITIVE_INFINITY) {
          // Steps past the end changed nothing, so they are not counted.
          this.stepsTaken = Math.max(before, end.step);
          return end.ending;
        }
        if (this.stepsTaken >= last) return 'stop';
        before = this.stepsTaken;
        await this.advanceTo(Math.min(last, before + this.current.program.runsWithin(WATCH_MILLISECONDS)));
      }
    });
  }

  /** Paints shapes and changes parameters now, and records that as an event. If it is refused, nothing changes. */
  edit(edit: Edit): Promise<void> {
    return this.inTurn(async () => {
      const event = { step: this.stepsTaken, ...validate(editSchema(this.model, this.document.domain), edit) };
      const events = [...(this.document.events ?? []), event].sort((a, b) => a.step - b.step);
      const document = { ...this.document, events };
      checkReplacements(this.model, document);
      if (this.stepsTaken === 0) this.replace((await Simulation.start(this.gpu, document)).current);
      else await this.apply(document, event);
      this.document = document;
      this.timeline = timelineOf(this.model, document);
    });
  }

  /** @internal Takes on a parsed scene that differs only in what is still to come, or says that it cannot. */
  adopt(scene: Scene): Promise<boolean> {
    return this.inTurn(async () => {
      const past = pastOf(this.document, this.stepsTaken);
      const wanted = pastOf(scene, this.stepsTaken);
      const due = wanted.events?.splice(past.events?.length ?? 0) ?? [];
      if (!isSame(past, wanted) || due.some(({ step }) => step === 0 || step < this.stepsTaken)) return false;
      for (const event of due) await this.apply(scene, event);
      this.document = scene;
      this.timeline = timelineOf(this.model, scene);
      return true;
    });
  }

  measure(): Promise<Measures> {
    return this.observe(({ run }) => run.measuring.measure() as Promise<Measures>);
  }

  /**
   * Returns the interface in 2D, as curves with the inside on their left. One that ends on a side of the box is open.
   */
  outline(): Promise<Curve[]> {
    return this.observe(({ run }) => readOutline(run.exporting));
  }

  /**
   * Returns the interface in 3D, or a structure's plate, as a watertight mesh. Where it meets a side of the box, it is
   * capped.
   */
  surface(): Promise<Mesh> {
    return this.observe(({ run }) => readSurface(run.exporting));
  }

  /** Cuts an optimiser's design to black and white, solves that part afresh, and gives its measures. */
  solvePart(): Promise<Record<string, number>> {
    return this.observe(({ run }) => measurePart(run.exporting, this.model.id));
  }

  /** Returns curves over something other than time, such as a spectrum, by name. Most models have none. */
  charts(): Promise<Record<string, Chart>> {
    return this.observe(async ({ run }) => (await run.measuring.charts?.()) ?? {});
  }

  /** Returns the design of `isogeometric-topopt` as an exact spline. */
  spline(): Promise<Spline> {
    return this.observe(({ run }) => readSpline(run.exporting, this.model.id));
  }

  field(name: string): Promise<FieldValues> {
    return this.observe((current) => readFieldValues(current, name));
  }

  /** Lists whatever makes the result unreliable, in words. */
  warnings(): Promise<Warning[]> {
    return this.observe(async ({ run, advice }) => [...advice, ...((await run.measuring.warnings?.()) ?? [])]);
  }

  /**
   * Returns the scene with the state of the run. Defaults are written out, so that no later release can change them.
   */
  snapshot(): Promise<Scene> {
    return this.observe(async ({ state }) => ({
      ...this.scene,
      params: withDefaults(this.model, this.document.domain, this.document.params),
      state: (await state.save()).pack(this.stepsTaken, this.time),
    }));
  }

  /** @internal */
  checkpoint(): Promise<Checkpoint> {
    return this.observe(async ({ state }) => ({ step: this.stepsTaken, saved: await state.save() }));
  }

  /** @internal Reads from the run, in turn, and only if no fault has made it void. */
  observe<Result>(read: (current: Build) => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      await this.checkReadable();
      return read(this.current);
    });
  }

  /** Frees everything that the simulation holds on the GPU. */
  dispose(): void {
    this.disposed = true;
    this.current.scope.dispose();
  }

  /** Does `work` once all earlier calls are done, and before any later one starts. */
  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => {
      if (this.disposed) throw new RunError('This simulation was disposed. Create a new one.');
      return work();
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  private nextEventStep(): number {
    return this.document.events?.find(({ step }) => step > this.stepsTaken)?.step ?? Number.POSITIVE_INFINITY;
  }

  private async advanceTo(last: number): Promise<void> {
    while (this.stepsTaken < last) {
      const next = Math.min(last, this.nextEventStep());
      const { lacks } = this.current.run.stepping;
      if (lacks) throw new InputError(lacks);
      this.progress = undefined;
      await this.current.program.run(next - this.stepsTaken);
      this.stepsTaken = next;
      for (const event of this.document.events?.filter(({ step }) => step === next) ?? []) {
        await this.checkSteppable();
        await this.apply(this.document, event);
      }
    }
  }

  private async apply(document: Scene, event: SceneEvent): Promise<void> {
    await this.checkReadable();
    const past = { ...document, events: document.events?.slice(0, document.events.indexOf(event) + 1) };
    this.replace(
      await build(this.gpu, this.model, past, this.stepsTaken, {
        kind: 'edit',
        saved: await this.current.state.save(),
      }),
    );
  }

  private replace(next: Build): void {
    this.current.scope.dispose();
    this.current = next;
    this.progress = undefined;
    if (this.disposed) next.scope.dispose();
  }

  /** Reads the run's progress. If the run outlives a fault, its count of steps goes back to the last good one. */
  private async readProgress(): Promise<Progress> {
    const { run, progress, step } = this.current;
    this.progress ??= await readProgress(progress);
    if (this.progress.fault && run.stepping.outlivesFaults) this.stepsTaken = step + this.progress.goodSteps;
    return this.progress;
  }

  /** Throws if a fault has left nothing valid to read. */
  private async checkReadable(): Promise<void> {
    const { stepping } = this.current.run;
    const { fault } = await this.readProgress();
    if (fault && !stepping.outlivesFaults) throw new RunError(messageOfFault(stepping, fault));
  }

  /** Throws after any fault, since no run can take further steps then. */
  private async checkSteppable(): Promise<void> {
    const { fault } = await this.readProgress();
    if (fault) throw new RunError(messageOfFault(this.current.run.stepping, fault));
  }

  /** Tells how and at which step the run ended by itself, if it has. */
  private async findEnd(): Promise<{ ending: Ending; step: number } | undefined> {
    await this.checkSteppable();
    const { run, step } = this.current;
    if (run.stepping.empty) return { ending: 'vanished', step };
    if (run.stepping.settled) return { ending: 'converged', step };
    const { endedAt, hasConverged } = await this.readProgress();
    if (endedAt === 0) return undefined;
    return { ending: hasConverged ? 'converged' : 'vanished', step: step + endedAt };
  }
}
