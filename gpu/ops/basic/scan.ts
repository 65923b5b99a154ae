import compactShader from '../../../shaders/ops/basic/compact.wgsl';
import expandShader from '../../../shaders/ops/basic/expand-list.wgsl';
import scanShader from '../../../shaders/ops/basic/scan.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { combine, type List, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';

/** Values that one thread takes in sequence. */
const RUN = 32;

/**
 * Replaces `count` u32 by their exclusive prefix sums, modulo 2^32, and writes the total after them.
 * The buffer must therefore hold `count + 1`.
 */
export function scan(scope: Scope, values: DeviceBuffer, count: number, label = 'scan'): Pass[] {
  const runs = Math.max(1, Math.ceil(count / RUN));
  const runStarts = scope.buffer('sums of runs', 4 * (runs + 1));
  const stage = { label, shaders: [scanShader], constants: { RUN }, bind: { values, runStarts, scan: { count } } };
  const finish = { ...stage, kernel: 'scanRun', over: runs, heavy: true };
  if (runs === 1) return [finish];
  return [{ ...finish, kernel: 'sumRun' }, ...scan(scope, runStarts, runs, label), finish];
}

export interface Compaction {
  readonly label: string;
  /** Defines `fn copies(item: u32) -> u32`: how many entries the item gets, usually 0 or 1. */
  readonly keep: Snippet;
  readonly over: number;
  /** Receives the number of entries. Those past its capacity are dropped. */
  readonly list: List;
  /** Receives a vec2u for each entry, in order: the item, and which of its copies this is. */
  readonly entries: DeviceBuffer;
}

/** Lists the items that are kept, with no read-back: later passes run `over` the list. */
export function compact(scope: Scope, { label, keep, over, list, entries }: Compaction): Pass[] {
  const runs = Math.max(1, Math.ceil(over / RUN));
  const runStarts = scope.buffer('entries of runs', 4 * (runs + 1));
  const bind = { runStarts, entries, kept: list.header, compaction: { count: over, capacity: list.capacity } };
  const stage = { ...combine(keep, { shaders: [compactShader], constants: { RUN }, bind }), label, heavy: true };
  return [
    { ...stage, kernel: 'countRun', over: runs },
    ...scan(scope, runStarts, runs, label),
    { ...stage, kernel: 'listRun', over: runs },
  ];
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
  const bind = { shortList: short.header, longList: list.header, expansion: { items, perThread: list.perThread ?? 1 } };
  return { list, update: { label, kernel: 'expandList', shaders: [expandShader], bind, over: 1, heavy: true } };
}
