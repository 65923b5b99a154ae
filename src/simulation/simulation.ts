import type { Gpu } from '../../gpu/core/device.ts';
import { readField } from '../../gpu/core/grid.ts';
import { type Progress, readProgress } from '../../gpu/core/progress.ts';
import type { Curve, Mesh } from '../geometry/types.ts';
import { InputError, RunError } from '../messages/errors.ts';
import { quote, suggest } from '../messages/wording.ts';
import type { Spline } from '../models/core/exporting.ts';
import type { Chart, Measures, Warning } from '../models/core/measuring.ts';
import type { Model } from '../models/core/model.ts';
import { loadModel } from '../models/registry.ts';
import { withDefaults } from '../scene/declaration.ts';
import { isSame } from '../scene/same.ts';
import type { Edit, Params, Scene, SceneEvent, Stop } from '../scene/scene.ts';
import { checkReplacements } from '../scene/schema/parse.ts';
import { editSchema, stopSchema } from '../scene/schema/scene.ts';
import { validate } from '../scene/schema/validate.ts';
import { Saved } from '../scene/state.ts';
import { type Build, build, messageOfFault } from './build.ts';
import { parseScene } from './documents/parse.ts';
import { type Timeline, timelineOf } from './timeline.ts';

/** Why a run ended. */
export type Ending = 'stop' | 'converged' | 'vanished';

/** A field as it was read back: one value at the centre of each cell of a box, with x varying fastest. */
export interface FieldValues {
  values: Float32Array;
  cells: number[];
  min: number[];
  max: number[];
}

/** How long a run goes on, at most, before it looks whether the shape is gone. */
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

/** @internal A parsed scene with the results of its feeds in their place. */
export async function withFeeds(gpu: Gpu, scene: Scene): Promise<Scene> {
  return scene.feeds ? (await import('./feeds.ts')).resolveFeeds(gpu, scene) : scene;
}

/** @internal A moment of a run, kept in memory. */
export interface Checkpoint {
  readonly step: number;
  readonly saved: Saved;
}

/** @internal All of a scene that its state at a step follows from. */
export function pastOf({ model, domain, shapes, params, events = [] }: Scene, step: number): Partial<Scene> {
  return { model, domain, shapes, params, events: events.filter((event) => event.step <= step) };
}

/** A running scene. Its methods may be called without waiting: they take effect in order. */
export class Simulation {
  private timeline: Timeline;
  private taken: number;
  private queue: Promise<unknown> = Promise.resolve();
  private disposed = false;
  /** As last read, until another step is taken. */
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
    this.taken = current.step;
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
    const first = await build(
      gpu,
      model,
      past,
      step,
      from ? { kind: 'snapshot', saved: from.saved } : { kind: 'start' },
    );
    return new Simulation(gpu, model, scene, first);
  }

  /** The scene, with every edit so far among its events. Run from its start, it gives this run again. */
  get scene(): Scene {
    return structuredClone(this.document);
  }

  /** Every parameter as it is now, defaults included. */
  get params(): Params {
    return { ...this.current.params };
  }

  get steps(): number {
    return this.taken;
  }

  get time(): number {
    return this.timeline.timeAt(this.taken);
  }

  /** @internal The step at which a stop is reached. */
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
      await this.advanceTo(this.taken + count);
      if (this.current.run.stepping.outlivesFaults) await this.end(true);
    });
  }

  /** Runs to a stop, which counts from step 0 and is the scene's by default, or to the step at which the model ends. */
  run(stop: Stop = this.document.stop ?? {}): Promise<Ending> {
    return this.inTurn(async () => {
      const last = this.lastStep(validate(stopSchema, stop, 'stop'));
      if (last === Number.POSITIVE_INFINITY) throw new InputError('stop: give "steps" or "time" to say when to stop.');
      for (let before = this.taken; ; ) {
        const end = await this.end(true);
        if (end && this.nextEventStep() === Number.POSITIVE_INFINITY) {
          // Steps past the end changed nothing, so they are not counted.
          this.taken = Math.max(before, end.step);
          return end.ending;
        }
        if (this.taken >= last) return 'stop';
        before = this.taken;
        await this.advanceTo(Math.min(last, before + this.current.program.runsWithin(WATCH_MILLISECONDS)));
      }
    });
  }

  /** Paints shapes and changes parameters now, and records that as an event. If it is refused, nothing changes. */
  edit(edit: Edit): Promise<void> {
    return this.inTurn(async () => {
      const event = { step: this.taken, ...validate(editSchema(this.model, this.document.domain), edit) };
      const events = [...(this.document.events ?? []), event].sort((a, b) => a.step - b.step);
      const document = { ...this.document, events };
      checkReplacements(this.model, document);
      if (this.taken === 0) this.replace((await Simulation.start(this.gpu, document)).current);
      else await this.apply(document, event);
      this.document = document;
      this.timeline = timelineOf(this.model, document);
    });
  }

  /** @internal Takes on a parsed scene that differs only in what is still to come, or says that it cannot. */
  adopt(scene: Scene): Promise<boolean> {
    return this.inTurn(async () => {
      const past = pastOf(this.document, this.taken);
      const wanted = pastOf(scene, this.taken);
      const due = wanted.events?.splice(past.events?.length ?? 0) ?? [];
      if (!isSame(past, wanted) || due.some(({ step }) => step === 0 || step < this.taken)) return false;
      for (const event of due) await this.apply(scene, event);
      this.document = scene;
      this.timeline = timelineOf(this.model, scene);
      return true;
    });
  }

  measure(): Promise<Measures> {
    return this.observe(({ run }) => run.measuring.measure() as Promise<Measures>);
  }

  /** The interface in 2D, as curves with the inside on their left. One that ends on a side of the box is open. */
  outline(): Promise<Curve[]> {
    return this.observe(({ run }) => {
      if (run.exporting.outline) return run.exporting.outline();
      throw new InputError('outline: this run is in 3D, so it has no curves. Ask for its surface().');
    });
  }

  /** The interface in 3D, or a structure's plate, as a watertight mesh. Where it meets a side of the box, it is capped. */
  surface(): Promise<Mesh> {
    return this.observe(({ run }) => {
      if (run.exporting.surface) return run.exporting.surface();
      throw new InputError('surface: this run is in 2D, so it has no surface. Ask for its outline().');
    });
  }

  /** Cuts an optimiser's design to black and white, solves that part afresh, and gives its measures. */
  solvePart(): Promise<Record<string, number>> {
    return this.observe(({ run }) => {
      if (run.exporting.solvePart) return run.exporting.solvePart();
      throw new InputError(`solvePart: ${this.model.id} has no design to cut to black and white. Use an optimiser.`);
    });
  }

  /** Curves over something other than time, such as a spectrum, by name. Most models have none. */
  charts(): Promise<Record<string, Chart>> {
    return this.observe(async ({ run }) => (await run.measuring.charts?.()) ?? {});
  }

  /** The design of `isogeometric-topopt`, exactly. */
  spline(): Promise<Spline> {
    return this.observe(({ run }) => {
      if (run.exporting.spline) return run.exporting.spline();
      throw new InputError(`spline: ${this.model.id} has no spline. Ask for its outline() or its surface().`);
    });
  }

  field(name: string): Promise<FieldValues> {
    return this.observe(async ({ scope, run }) => {
      const { fields } = run.viewing;
      if (!Object.hasOwn(fields, name)) {
        throw new InputError(`field: there is no field ${quote(name)}. ${suggest(name, Object.keys(fields))}`);
      }
      const { cells, min, spacing } = fields[name].grid;
      const max = cells.map((count, axis) => min[axis] + count * spacing[axis]);
      return { values: await readField(scope, fields[name]), cells: [...cells], min: [...min], max };
    });
  }

  /** What makes the result unreliable, in words. */
  warnings(): Promise<Warning[]> {
    return this.observe(async ({ run, advice }) => [...advice, ...((await run.measuring.warnings?.()) ?? [])]);
  }

  /** The scene with the state of the run. Defaults are written out, so that no later release can change them. */
  snapshot(): Promise<Scene> {
    return this.observe(async ({ state }) => ({
      ...this.scene,
      params: withDefaults(this.model, this.document.domain, this.document.params),
      state: (await state.save()).pack(this.taken, this.time),
    }));
  }

  /** @internal */
  checkpoint(): Promise<Checkpoint> {
    return this.observe(async ({ state }) => ({ step: this.taken, saved: await state.save() }));
  }

  /** @internal Reads from the run, in turn, and only if no fault has made it void. */
  observe<Result>(read: (current: Build) => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      await this.end();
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
    return this.document.events?.find(({ step }) => step > this.taken)?.step ?? Number.POSITIVE_INFINITY;
  }

  private async advanceTo(last: number): Promise<void> {
    while (this.taken < last) {
      const next = Math.min(last, this.nextEventStep());
      const { lacks } = this.current.run.stepping;
      if (lacks) throw new InputError(lacks);
      this.progress = undefined;
      await this.current.program.run(next - this.taken);
      this.taken = next;
      for (const event of this.document.events?.filter(({ step }) => step === next) ?? []) {
        await this.end(true);
        await this.apply(this.document, event);
      }
    }
  }

  private async apply(document: Scene, event: SceneEvent): Promise<void> {
    await this.end();
    const past = { ...document, events: document.events?.slice(0, document.events.indexOf(event) + 1) };
    this.replace(
      await build(this.gpu, this.model, past, this.taken, { kind: 'edit', saved: await this.current.state.save() }),
    );
  }

  private replace(next: Build): void {
    this.current.scope.dispose();
    this.current = next;
    this.progress = undefined;
    if (this.disposed) next.scope.dispose();
  }

  /**
   * How and at which step the run ended by itself, if it has. Throws if a kernel has raised a fault, unless the run
   * outlives that and is not asked `toGoOn`.
   */
  private async end(toGoOn = false): Promise<{ ending: Ending; step: number } | undefined> {
    const { run, progress, step } = this.current;
    this.progress ??= await readProgress(progress);
    const { endedAt, hasConverged, fault, goodSteps } = this.progress;
    if (fault && run.stepping.outlivesFaults) this.taken = step + goodSteps;
    if (fault && (toGoOn || !run.stepping.outlivesFaults)) throw new RunError(messageOfFault(run.stepping, fault));
    if (run.stepping.empty || run.stepping.settled)
      return { ending: run.stepping.empty ? 'vanished' : 'converged', step };
    return endedAt > 0 ? { ending: hasConverged ? 'converged' : 'vanished', step: step + endedAt } : undefined;
  }
}
