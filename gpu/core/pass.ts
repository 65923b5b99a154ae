import type { DeviceBuffer } from './buffer.ts';
import { type Constants, reachedBindings, type Shader } from './shader.ts';
import type { Members } from './struct.ts';

/**
 * WGSL together with what it binds. Operators take snippets to learn what to sum, keep or contour. `Supplied` names the
 * bindings and constants that a file which uses the snippet can count on. `snippetOf` of gpu/core/bind.ts makes one.
 */
export interface Snippet<Supplied extends string = never> {
  readonly shaders: readonly Shader[];
  /** Each binding has a buffer, or the members of a uniform struct. A pass ignores those that it does not reach. */
  readonly bind: Readonly<Record<string, DeviceBuffer | Members>>;
  readonly constants?: Constants;
  /** This exists for the type checker alone. It keeps a snippet from being written by hand, unchecked. */
  readonly supplies: Record<Supplied, true>;
}

/** The names that any of these snippets supplies. */
export type SuppliedBy<Snippets extends readonly Snippet[]> = {
  [Index in keyof Snippets]: keyof NonNullable<Snippets[Index]['supplies']> & string;
}[number];

/** A length that is known only on the GPU. `header` holds a `List` of shaders/lib/list.wgsl. */
export interface List {
  readonly header: DeviceBuffer;
  readonly capacity: number;
  /** A thread takes this many items, if the header's workgroups were counted for more than one. */
  readonly perThread?: number;
  /** This holds a `Window` of shaders/lib/window.wgsl, if the items outside that are to be left out. */
  readonly window?: DeviceBuffer;
}

/** One dispatch, as plain data. `kernelsOf` of gpu/core/bind.ts makes passes, and `Scope.compile` makes a program of them. */
export interface Pass extends Snippet {
  readonly label: string;
  /** This WGSL function, `fn(item: u32)`, is called for each item. */
  readonly kernel: string;
  /** The number of items is fixed, or is that of a list on the GPU. */
  readonly over: number | List;
  /** A heavy item is a thread's worth of work. Otherwise each thread takes several items. */
  readonly heavy?: boolean;
  /** If this is given, each item has a whole workgroup of this size, and the kernel is `fn(item: u32, lane: u32)`. */
  readonly lanes?: number;
  /** The benchmarks' yardstick is never specialised for its buffers, so that it stays the same measure. */
  readonly isYardstick?: boolean;
  /** The pass does nothing while the first word of this buffer is zero. */
  readonly gate?: DeviceBuffer;
  /** This exists for the type checker alone. It keeps a pass from being written by hand, unchecked. */
  readonly isChecked: true;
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

/** A workgroup has this many threads, unless a pass says otherwise. */
export const LANES = 64;
/** A row of a folded dispatch has at most this many workgroups; WebGPU allows 65,535. */
export const ROW_GROUPS = 32768;

/** Joins snippets. Where two give the same binding or constant, the later one holds. */
export function combine<Snippets extends readonly Snippet[]>(
  ...snippets: Snippets
): NoInfer<Snippet<SuppliedBy<Snippets>>> {
  const combined: Omit<Snippet, 'supplies'> = {
    shaders: snippets.flatMap((snippet) => snippet.shaders),
    bind: Object.assign({}, ...snippets.map((snippet) => snippet.bind)),
    constants: Object.assign({}, ...snippets.map((snippet) => snippet.constants)),
  };
  return combined as Snippet<SuppliedBy<Snippets>>;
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

function writes({ shaders, kernel, bind }: Pass, buffer: DeviceBuffer): boolean {
  if (!Object.values(bind).includes(buffer)) return false;
  const bindings = [...reachedBindings(shaders, [kernel])];
  return bindings.some(([name, { access }]) => bind[name] === buffer && access === 'read_write');
}

export function repeated(times: number, passes: readonly Pass[]): Pass[] {
  return Array.from({ length: times }, () => passes).flat();
}

/** Returns the numbers of workgroups along x and y that cover `groups` of them. */
export function fold(groups: number): [number, number] {
  const rows = Math.max(1, Math.ceil(groups / ROW_GROUPS));
  return [Math.ceil(groups / rows), rows];
}

/** Returns the words of a `List` header for `count` items. */
export function listHeader(count: number): Uint32Array {
  return Uint32Array.of(...fold(Math.ceil(count / LANES)), 1, count);
}

export function windowOf(over: number | List): { launchWindow?: DeviceBuffer } {
  return typeof over === 'number' || !over.window ? {} : { launchWindow: over.window };
}

export function capacityOf(over: number | List): number {
  return typeof over === 'number' ? over : over.capacity;
}
