import type { DeviceBuffer } from './buffer.ts';
import type { Constants, Shader } from './shader.ts';
import type { Members } from './struct.ts';

/** WGSL together with what it binds. Operators take snippets to learn what to sum, keep or contour. */
export interface Snippet {
  readonly shaders: readonly Shader[];
  /** A buffer, or the members of a uniform struct, for each variable that the kernel uses. */
  readonly bind: Readonly<Record<string, DeviceBuffer | Members>>;
  readonly constants?: Constants;
}

/** A length that is known only on the GPU. `header` holds a `List` of shaders/lib/list.wgsl. */
export interface List {
  readonly header: DeviceBuffer;
  readonly capacity: number;
  /** The items that a thread takes, if the header's workgroups were counted for more than one. */
  readonly perThread?: number;
  /** Holds a `Window` of shaders/lib/window.wgsl, if the items outside that are to be left out. */
  readonly window?: DeviceBuffer;
}

/** One dispatch, as plain data. `Scope.compile` turns passes into a program. */
export interface Pass extends Snippet {
  readonly label: string;
  /** The WGSL function `fn(item: u32)` that is called for each item. */
  readonly kernel: string;
  /** How many items there are. */
  readonly over: number | List;
  /** Set when one item is already a thread's worth of work. Otherwise each thread takes several. */
  readonly heavy?: boolean;
  /** Set to give each item a whole workgroup of this size. The kernel is then `fn(item: u32, lane: u32)`. */
  readonly lanes?: number;
  /** Set to keep it as it is first compiled, so that it stays the same measure. */
  readonly isYardstick?: boolean;
  /** The pass does nothing while the first word of this buffer is zero. */
  readonly gate?: DeviceBuffer;
}

/**
 * Tasks that repeat for a number of rounds that only the GPU knows. The scheduler queues a batch of rounds and then
 * reads `state`, whose first word is zero once the loop is done and whose second counts its rounds. Rounds after the
 * last do nothing, so the result does not depend on the batches.
 */
export interface Loop {
  readonly state: DeviceBuffer;
  readonly body: readonly Task[];
}

/** A little work in f64. All that comes before it has been submitted, and it may use buffers and queue programs. */
export interface HostPass {
  readonly label: string;
  host(): Promise<void>;
}

export type Task = Pass | Loop | HostPass;

/** Threads in a workgroup, unless a pass says otherwise. */
export const LANES = 64;
/** Workgroups in a row of a folded dispatch; WebGPU allows 65,535. */
export const ROW_GROUPS = 32768;

export function combine(...snippets: Snippet[]): Snippet {
  return {
    shaders: snippets.flatMap((snippet) => snippet.shaders),
    bind: Object.assign({}, ...snippets.map((snippet) => snippet.bind)),
    constants: Object.assign({}, ...snippets.map((snippet) => snippet.constants)),
  };
}

/**
 * Makes passes conditional on a flag on the GPU, which is how loops end and branches are taken without a read-back.
 * Two kinds are left as they are. A task that has a gate keeps it, so an inner gate must be shut whenever the outer one
 * is. A pass that writes the gate must test it itself, since WebGPU forbids binding it twice.
 */
export function gated<Each extends Task>(gate: DeviceBuffer, tasks: readonly Each[]): Each[] {
  return tasks.map((task) => (!('kernel' in task) || task.gate || writes(task, gate) ? task : { ...task, gate }));
}

export function loopWhile(state: DeviceBuffer, body: readonly Task[]): Loop {
  return { state, body: gated(state, body) };
}

function writes({ shaders, bind }: Pass, buffer: DeviceBuffer): boolean {
  return Object.entries(bind).some(
    ([name, bound]) => bound === buffer && shaders.some(({ code }) => code.includes(`read_write> ${name}:`)),
  );
}

export function repeated(times: number, passes: readonly Pass[]): Pass[] {
  return Array.from({ length: times }, () => passes).flat();
}

/** The workgroups along x and y that cover `groups` of them. */
export function fold(groups: number): [number, number] {
  const rows = Math.max(1, Math.ceil(groups / ROW_GROUPS));
  return [Math.ceil(groups / rows), rows];
}

/** The words of a `List` header for `count` items. */
export function listHeader(count: number): Uint32Array {
  return Uint32Array.of(...fold(Math.ceil(count / LANES)), 1, count);
}

export function windowOf(over: number | List): { launchWindow?: DeviceBuffer } {
  return typeof over === 'number' || !over.window ? {} : { launchWindow: over.window };
}

export function capacityOf(over: number | List): number {
  return typeof over === 'number' ? over : over.capacity;
}
