import type { Edit, Gpu, Scene, Warning } from '../../src/index.ts';
import type { Model } from '../../src/models/core/model.ts';
import type { Marks } from '../../src/models/core/viewing.ts';
import { type Checkpoint, Checkpoints } from '../../src/simulation/checkpoints.ts';
import { exactSolution, outlineInTime } from '../../src/simulation/exact.ts';
import { marksOf } from '../../src/simulation/render.ts';
import { Simulation } from '../../src/simulation/simulation.ts';
import { EMPTY_RECORD, entryAt, type RunRecord, recordValidFor, withEntry } from './record.ts';

/** This is what the page shows of one run. */
export interface Shown {
  readonly simulation?: Simulation;
  readonly model?: Model;
  readonly steps: number;
  readonly time: number;
  readonly record: RunRecord;
  readonly warnings: readonly Warning[];
  readonly marks: readonly Marks[];
  /** This is set while the run cannot go on by itself. */
  readonly ended?: 'vanished' | 'converged';
}

const MAX_SAMPLES = 2000;
const MAX_OUTLINES = 200;
/** A run leaves this many outlines on the way to its stop. */
const OUTLINES = 14;
/** A replay reports after about this long, and measures at least so many times where nothing is recorded. */
const STRETCH_MILLISECONDS = 200;
const REPLAY_SAMPLES = 60;

/** A track is a simulation that can be taken to any step, with a record of what has been seen on the way. */
export class Track {
  ended: Shown['ended'];
  warnings: readonly Warning[] = [];
  marks: readonly Marks[] = [];
  /** A whole run has this many steps, which sets the spacing of the trail. */
  length = 720;
  /** This is called when the simulation has been replaced, before the old one is freed. */
  onSwap: () => void = () => {};
  readonly checkpoints = new Checkpoints();

  private constructor(
    public simulation: Simulation,
    public record: RunRecord,
  ) {}

  static async start(gpu: Gpu, scene: Scene, checkpoint?: Checkpoint, record = EMPTY_RECORD): Promise<Track> {
    const track = new Track(await Simulation.start(gpu, scene, checkpoint), record);
    try {
      if (checkpoint) track.checkpoints.add(scene, checkpoint);
      await track.runTo(track.simulation.steps);
      await track.measure();
      return track;
    } catch (error) {
      track.dispose();
      throw error;
    }
  }

  get shown(): Shown {
    const { simulation, record, warnings, marks, ended } = this;
    return {
      simulation,
      model: simulation.model,
      steps: simulation.steps,
      time: simulation.time,
      record,
      warnings,
      marks,
      ended,
    };
  }

  /** Runs to a step, or to where the run ends. */
  async advance(last: number): Promise<void> {
    const { simulation } = this;
    const interval = Math.max(1, Math.round(this.length / OUTLINES));
    do {
      const from = simulation.steps;
      const start = performance.now();
      const nextOutline = interval * (Math.floor(from / interval) + 1);
      const nextEvent = simulation.document.events?.find(({ step }) => step > from)?.step ?? last;
      await this.runTo(Math.min(last, nextOutline, nextEvent));
      await this.checkpoints.afterWork(simulation, performance.now() - start);
      if (simulation.steps === nextOutline) await this.addOutline();
    } while (simulation.steps < last && !this.ended);
  }

  /**
   * Goes to a step of a scene: onward if it can, and else from a checkpoint. `keepsGoing` hears how far it has come, and
   * may stop it there.
   */
  async moveTo(gpu: Gpu, scene: Scene, step: number, keepsGoing: (fraction: number) => boolean): Promise<void> {
    const { document } = this.simulation;
    await this.startBefore(gpu, scene, step);
    if (document !== scene) this.record = recordValidFor(this.record, document, scene);
    await this.replayTo(step, keepsGoing);
  }

  /** Keeps the simulation if it is the nearest start from which to reach a step of the scene, and else replaces it. */
  private async startBefore(gpu: Gpu, scene: Scene, step: number): Promise<void> {
    const old = this.simulation;
    const isSameScene = old.document === scene;
    const isBefore = old.gpu === gpu && old.steps <= step;
    if (isBefore && isSameScene && !this.hasSeen(step)) return;
    const checkpoint = this.checkpoints.before(scene, step);
    const isNearest = isBefore && old.steps >= (checkpoint?.step ?? 0);
    if (isNearest && (isSameScene || (await old.adopt(scene)))) return;
    this.simulation = await Simulation.start(gpu, scene, checkpoint);
    this.onSwap();
    old.dispose();
  }

  /** Runs on to a step in short stretches, and measures after those that have not been recorded yet. */
  private async replayTo(step: number, keepsGoing: (fraction: number) => boolean): Promise<void> {
    const { simulation } = this;
    const first = simulation.steps;
    await this.runTo(first);
    while (simulation.steps < step && !this.ended) {
      const affordable = simulation.current.program.runsWithin(STRETCH_MILLISECONDS);
      const isNew = !this.hasSeen(simulation.steps + 1) && (first === 0 || step - first > affordable);
      const stretch = isNew ? Math.min(affordable, Math.ceil(step / REPLAY_SAMPLES)) : affordable;
      await this.advance(Math.min(step, simulation.steps + stretch));
      if (simulation.steps >= step) break;
      if (isNew) await this.measure();
      if (!keepsGoing((simulation.steps - first) / (step - first))) break;
    }
  }

  /** Makes an edit in `scene`, which may differ from the run's own in what is still to come. */
  async edit(scene: Scene, edit: Edit): Promise<void> {
    const { simulation } = this;
    const { document } = simulation;
    await simulation.adopt(scene);
    await simulation.edit(edit).catch(async (error: unknown) => {
      await simulation.adopt(document);
      throw error;
    });
    this.record = recordValidFor(this.record, document, simulation.document);
    await this.runTo(simulation.steps);
  }

  async measure(): Promise<void> {
    const { simulation } = this;
    const { steps: step, time } = simulation;
    const measures = await simulation.measure();
    const exact = entryAt(this.record.laws, step)?.exactAt?.(time).measures;
    this.record = {
      ...this.record,
      samples: withEntry(this.record.samples, { step, time, measures, exact }, MAX_SAMPLES),
    };
    this.warnings = await simulation.warnings();
  }

  async findMarks(names: readonly string[]): Promise<void> {
    this.marks = await marksOf(this.simulation, names);
  }

  dispose(): void {
    this.simulation.dispose();
  }

  private hasSeen(step: number): boolean {
    return step <= (this.record.samples.at(-1)?.step ?? 0);
  }

  private async runTo(last: number): Promise<void> {
    const { simulation } = this;
    const ending = await simulation.run({ steps: last });
    this.ended = ending === 'stop' ? undefined : ending;
    const { steps: step, document } = simulation;
    const law = entryAt(this.record.laws, step);
    if (law && (law.step === step || !document.events?.some((event) => event.step === step))) return;
    const exactAt = await exactSolution(simulation);
    this.record = { ...this.record, laws: withEntry(this.record.laws, { step, exactAt }) };
    if (step === 0) await this.addOutline();
  }

  private async addOutline(): Promise<void> {
    const { steps: step } = this.simulation;
    if (entryAt(this.record.trail, step)?.step === step) return;
    const curves = await outlineInTime(this.simulation);
    this.record = { ...this.record, trail: withEntry(this.record.trail, { step, curves }, MAX_OUTLINES) };
  }
}
