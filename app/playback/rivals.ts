import type { Gpu, Scene } from '../../src/index.ts';
import { messageOf } from '../../src/messages/errors.ts';
import { loadModel } from '../../src/models/registry.ts';
import type { Rival } from '../../src/scene/scene.ts';
import { sceneOfRival } from '../../src/simulation/rival.ts';
import { timelineOf } from '../../src/simulation/timeline.ts';
import { EMPTY_RECORD } from './record.ts';
import { type Shown, Track } from './track.ts';

/** A rival that cannot run says why in `failure`, and stops nothing else. */
export interface ShownRival extends Shown {
  readonly failure?: string;
}

interface Follower {
  track?: Track;
  failure?: string;
  /** The plan holds the rival's scene, and the scene and settings that it was made from. */
  plan?: { leader: Scene; rival: Rival; scene?: Scene };
}

const NOT_STARTED: Shown = { steps: 0, time: 0, record: EMPTY_RECORD, warnings: [], marks: [] };

/** Rivals are the runs that are compared with a leading run, and keep to its clock. */
export class Rivals {
  private readonly followers: Follower[] = [];

  /** `onChange` is called before a simulation that was shown is freed. */
  constructor(private readonly onChange: () => void = () => {}) {}

  get shown(): ShownRival[] {
    return this.followers.map(({ track, failure }) => ({ ...(track?.shown ?? NOT_STARTED), failure }));
  }

  /** Brings each rival to the first of its steps that is not before the leader's time. */
  async follow(
    leader: Track,
    rivals: readonly Rival[],
    keepsGoing: (fraction: number) => boolean = () => true,
  ): Promise<void> {
    this.drop(this.followers.splice(rivals.length));
    for (const [index, rival] of rivals.entries()) {
      this.followers[index] ??= {};
      await this.attempt(this.followers[index], (follower) => this.catchUp(follower, leader, rival, keepsGoing));
    }
  }

  async measure(marks: readonly string[]): Promise<void> {
    const read = async ({ track }: Follower): Promise<void> => {
      await track?.measure();
      await track?.findMarks(marks);
    };
    for (const follower of this.followers) await this.attempt(follower, read);
  }

  dispose(): void {
    this.drop(this.followers.splice(0));
  }

  private async catchUp(
    follower: Follower,
    leader: Track,
    rival: Rival,
    keepsGoing: (fraction: number) => boolean,
  ): Promise<void> {
    const { gpu, document, time } = leader.simulation;
    if (follower.plan?.leader !== document || follower.plan.rival !== rival) {
      follower.plan = { leader: document, rival };
      follower.failure = undefined;
      follower.plan.scene = await sceneOfRival(document, rival);
    }
    const { scene } = follower.plan;
    if (!scene || follower.failure) return;
    const timeline = timelineOf(await loadModel(scene.model), scene);
    const track = follower.track ?? (await this.start(follower, gpu, scene));
    track.length = timeline.lastStep({ time: leader.simulation.timeAt(leader.length) });
    await track.moveTo(gpu, scene, timeline.lastStep({ time }), keepsGoing);
  }

  private async start(follower: Follower, gpu: Gpu, scene: Scene): Promise<Track> {
    follower.track = Object.assign(await Track.start(gpu, scene), { onSwap: this.onChange });
    return follower.track;
  }

  private async attempt(follower: Follower, work: (follower: Follower) => Promise<void>): Promise<void> {
    try {
      await work(follower);
    } catch (error) {
      const { track } = follower;
      if (track?.simulation.gpu.isLost) throw error;
      Object.assign(follower, { track: undefined, failure: messageOf(error) });
      this.drop([{ track }]);
    }
  }

  private drop(followers: readonly Follower[]): void {
    if (followers.length > 0) this.onChange();
    for (const { track } of followers) track?.dispose();
  }
}
