import { createSimulation, type Gpu } from '../../src/index.ts';
import { render } from '../../src/simulation/render.ts';
import { fetchScene } from './files.ts';

/** A picture of this size is drawn, only so that its kernels are compiled. */
const PIXELS = 16;

const warmed = new WeakMap<Gpu, Set<string>>();

/** Builds gallery scenes that may soon be opened, one at a time, and drops them. Their kernels stay compiled. */
export class Warmer {
  private wanted: string[] = [];
  private isBusy = false;

  constructor(private readonly gpu: Gpu) {}

  /** Queues scenes ahead of any that are still waiting. */
  want(names: readonly string[]): void {
    this.wanted.unshift(...names);
    if (!this.isBusy) void this.work();
  }

  stop(): void {
    this.wanted = [];
  }

  private async work(): Promise<void> {
    const done = warmed.get(this.gpu) ?? new Set();
    warmed.set(this.gpu, done);
    this.isBusy = true;
    for (let name = this.wanted.shift(); name; name = this.wanted.shift()) {
      // Whatever goes wrong here is reported if the scene is really opened.
      if (!done.has(name)) await this.warm(name).catch(() => undefined);
      done.add(name);
    }
    this.isBusy = false;
  }

  private async warm(name: string): Promise<void> {
    const simulation = await createSimulation(this.gpu, await fetchScene(name));
    try {
      await simulation.measure();
      if (simulation.document.domain.min.length === 2) await simulation.outline();
      await render(simulation, PIXELS);
    } finally {
      simulation.dispose();
    }
  }
}
