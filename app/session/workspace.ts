import { type Edit, type Gpu, type Params, parseScene, type Scene, type Shape } from '../../src/index.ts';
import { isSame } from '../../src/scene/same.ts';
import { shapesOf } from '../../src/scene/scene.ts';
import { withEdit, withShape } from '../../src/simulation/documents/edit.ts';
import { Pacer } from '../playback/pacer.ts';
import { entryAt } from '../playback/record.ts';
import { Rivals } from '../playback/rivals.ts';
import { Track } from '../playback/track.ts';
import type { AppState } from '../state/store.ts';
import { getState, setState } from '../state/store.ts';
import { controlsFor, viewFor } from './controls.ts';
import type { Intervention, Moment } from './history.ts';
import type { Tasks } from './tasks.ts';

/**
 * The workspace holds the open scene with its run and its rivals, and carries out all changes to them. It writes the
 * result to the store.
 */
export class Workspace {
  readonly pacer = new Pacer();
  /** The work is stored under this name, once it has been changed. */
  work: string | undefined;
  /** These are parameters that are being dragged, which the panel shows ahead of the run. */
  draggedParams: Params | undefined;
  private track: Track | undefined;
  private readonly rivals = new Rivals(() => this.publish());
  private start: Scene | undefined;
  private interventions: readonly Intervention[] = [];

  constructor(private readonly tasks: Tasks) {}

  async moment(): Promise<Moment | undefined> {
    const { track, start, interventions, work } = this;
    if (!track || !start) return undefined;
    const { title, compare } = getState();
    const atStart = { work, scene: track.simulation.document, start, interventions, title, compare };
    // A run that has failed has no state to keep, and can still be left.
    return track.simulation.checkpoint().then(
      (checkpoint) => ({ ...atStart, checkpoint, record: track.record }),
      () => atStart,
    );
  }

  async enter({ work, scene, start, interventions = [], title, compare, checkpoint, record }: Moment): Promise<void> {
    const track = await this.tasks.orCancel(Track.start(getState().gpu as Gpu, scene, checkpoint, record));
    const old = this.track?.simulation;
    const { model } = track.simulation;
    if (scene.stop || old?.model !== model || !old.document.stop) this.pacer.adopt(track.simulation);
    track.length = this.pacer.length;
    track.onSwap = () => this.publish();
    this.work = work;
    this.track = track;
    this.start = start;
    this.interventions = interventions;
    const controls = model === old?.model ? {} : controlsFor(model);
    this.publish({ title, compare, ...controls });
    if (scene.domain.min.length !== old?.document.domain.min.length)
      setState({ ...viewFor(getState()), attributes: {}, tool: scene.domain.min.length === 3 ? 'pan' : 'brush' });
    old?.dispose();
    await this.settle({ isMeasured: true });
  }

  async enterAtStart(start: Scene, title = getState().title): Promise<void> {
    const scene = await parseScene(start);
    await this.enter({ work: this.work, scene, start: scene, title, compare: getState().compare });
  }

  /** At step 0 an edit changes the scene itself, and later it is an event. It voids what the user did after now. */
  async edit(edit: Edit, start = withEdit(getState().start as Scene, edit)): Promise<void> {
    const { track, work } = this;
    if (!track) return;
    const { simulation } = track;
    const { steps: step } = simulation;
    const scene = this.sceneSoFar(track);
    if (step === 0) {
      const { title, compare } = getState();
      return this.enter({ work, scene: await parseScene(withEdit(scene, edit)), start, title, compare });
    }
    // A run that has failed cannot be edited, so the remedy is tried from its start.
    const hasFailed = await simulation.observe(async () => false).catch(() => true);
    if (hasFailed) return this.enterAtStart(start);
    await track.edit(scene, edit);
    const event = entryAt(simulation.document.events ?? [], step);
    this.interventions = [...this.interventions.filter((each) => each.step <= step), { step, event, start }];
    await this.settle();
  }

  /** Changes one shape of the start, or removes it. The run goes on if the shape stands still, and else starts again. */
  async replace(index: number, shape?: Shape): Promise<void> {
    const { scene, steps, start, model } = getState();
    const old = start?.shapes?.[index];
    if (!scene || !start || !old || isSame(old, shape)) return;
    const changed = withShape(start, index, shape);
    const painted = shapesOf({ ...scene, events: scene.events?.filter(({ step }) => step <= steps) });
    const place = painted.findLastIndex((each) => isSame(each, old));
    const canContinue = steps > 0 && place >= 0 && model?.roles[old.role ?? 'region'].still;
    if (canContinue) await this.edit({ replace: [{ index: place, shape }] }, changed);
    else await this.enterAtStart(changed);
  }

  async compare(compare: AppState['compare']): Promise<void> {
    await parseScene({ ...getState().scene, compare });
    if (compare.length !== getState().compare.length) setState({ camera: undefined });
    setState({ compare });
    await this.settle({ isMeasured: true });
  }

  /** Goes to a step, on the device that the app has now. It stops short if it is cancelled, or no longer `isWanted`. */
  async seek(step: number, isWanted: () => boolean = () => true): Promise<void> {
    const keepsGoing = (fraction: number): boolean => {
      this.publish();
      return this.tasks.report(fraction) && isWanted();
    };
    await this.track?.moveTo(getState().gpu as Gpu, this.track.simulation.document, step, keepsGoing);
    if (isWanted()) await this.settle();
  }

  /** Runs on to a step. Unless it `mustMeasure`, it measures only now and then. */
  async advance(last: number, { mustMeasure }: { mustMeasure: boolean }): Promise<void> {
    const { track, pacer } = this;
    if (!track) return;
    const start = performance.now();
    await track.advance(last);
    const own = performance.now() - start;
    await this.rivals.follow(
      track,
      getState().compare,
      (fraction) => this.tasks.report(fraction) && (mustMeasure || getState().playing),
    );
    pacer.fraction = own / (performance.now() - start || 1);
    if (mustMeasure || track.ended) await this.measure();
    else await pacer.measureIfDue(() => this.measure());
    this.publish({ stepsPerSecond: pacer.rate(track.simulation.steps) });
  }

  async measure({ isMeasured = false } = {}): Promise<void> {
    const { track } = this;
    if (!track) return;
    if (!isMeasured) await track.measure();
    await track.findMarks(getState().view.marks);
    await this.rivals.measure(getState().view.marks);
    setState({ marks: track.marks, record: track.record, warnings: track.warnings, rivals: this.rivals.shown });
  }

  publish(more: Partial<AppState> = {}): void {
    if (!this.track) return;
    const { simulation } = this.track;
    const { revision, params: shown } = getState();
    const params = { ...simulation.params, ...this.draggedParams };
    setState({
      ...more,
      ...this.track.shown,
      scene: simulation.document,
      start: entryAt(this.interventions, simulation.steps)?.start ?? this.start,
      params: isSame(params, shown) ? shown : params,
      lacks: simulation.current.run.stepping.lacks?.replace(/^\w+: (.)/, (_, first: string) => first.toUpperCase()),
      rivals: this.rivals.shown,
      revision: revision + 1,
    });
  }

  /** Returns the scene without the user's events that lie ahead. Those that it came with stay. */
  private sceneSoFar({ simulation: { document, steps } }: Track): Scene {
    const later = this.interventions.filter(({ step }) => step > steps).map(({ event }) => event);
    return later.length > 0
      ? { ...document, events: document.events?.filter((each) => !later.includes(each)) }
      : document;
  }

  /** Shows the run, and then brings its rivals up to it and measures all. */
  async settle({ isMeasured = false } = {}): Promise<void> {
    if (!this.track) return;
    this.publish();
    await this.rivals.follow(this.track, getState().compare, (fraction) => {
      this.publish();
      return this.tasks.report(fraction);
    });
    await this.measure({ isMeasured });
    this.pacer.resume();
    this.publish();
  }
}
