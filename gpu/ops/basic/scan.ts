import compactShader from '../../../shaders/ops/basic/compact.wgsl';
import expandShader from '../../../shaders/ops/basic/expand-list.wgsl';
import scanShader from '../../../shaders/ops/basic/scan.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { List, Pass, Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';

/** One thread takes this many values in sequence. */
const RUN = 32;

/**
 * Replaces `count` u32 by their exclusive prefix sums, modulo 2^32, and writes the total after them.
 * The buffer must therefore hold `count + 1`.
 */
export function scan(scope: Scope, values: DeviceBuffer, count: number, label = 'scan'): Pass[] {
  const runs = Math.max(1, Math.ceil(count / RUN));
  const runStarts = scope.buffer('sums of runs', 4 * (runs + 1));
  const kernels = kernelsOf(scanShader, {
    label,
    heavy: true,
    constants: { RUN },
    bind: { values, runStarts, scan: { count } },
  });
  if (runs === 1) return [kernels.scanRun(runs)];
  return [kernels.sumRun(runs), ...scan(scope, runStarts, runs, label), kernels.scanRun(runs)];
}

export interface Compaction {
  readonly label: string;
  /** This defines `fn copies(item: u32) -> u32`: how many entries the item gets, usually 0 or 1. */
  readonly keep: Snippet;
  readonly over: number;
  /** This receives the number of entries. Those past its capacity are dropped. */
  readonly list: List;
  /** This receives a vec2u for each entry, in order: the item, and which of its copies this is. */
  readonly entries: DeviceBuffer;
}

/** Lists the items that are kept, with no read-back: later passes run `over` the list. */
export function compact(scope: Scope, { label, keep, over, list, entries }: Compaction): Pass[] {
  const runs = Math.max(1, Math.ceil(over / RUN));
  const runStarts = scope.buffer('entries of runs', 4 * (runs + 1));
  const kernels = kernelsOf(compactShader, {
    label,
    heavy: true,
    uses: [keep],
    constants: { RUN },
    bind: { runStarts, entries, kept: list.header, compaction: { count: over, capacity: list.capacity } },
  });
  return [kernels.countRun(runs), ...scan(scope, runStarts, runs, label), kernels.listRun(runs)];
}

/** A list with so many items for each of another's, and the pass that keeps it so. */
export interface Expansion {
  readonly list: List;
  readonly update: Pass;
}

export function expand(
  scope: Scope,
  short: List,
  items: number,
  label: string,
  list = scope.list('item count', items * short.capacity),
): Expansion {
  const kernels = kernelsOf(expandShader, {
    label,
    bind: { shortList: short.header, longList: list.header, expansion: { items, perThread: list.perThread ?? 1 } },
  });
  return { list, update: kernels.expandList(1) };
}
