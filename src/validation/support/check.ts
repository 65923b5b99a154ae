import type { Gpu } from '../../../gpu/core/device.ts';

/** One number that a check measured. It passes if it is within `tolerance` of `expected`. */
export interface Reading {
  readonly name: string;
  readonly expected: number;
  readonly measured: number;
  readonly tolerance: number;
}

/** Runs shipped code and measures it against values that do not come from that code. */
export interface Check {
  readonly name: string;
  /** Where the expected values come from. */
  readonly source: string;
  /** A long check, which runs only when all are asked for. */
  readonly full?: boolean;
  run(gpu: Gpu): Promise<Reading[]>;
}

export function near(name: string, measured: number, expected: number, tolerance: number): Reading {
  return { name, expected, measured, tolerance };
}

/** The same, with a tolerance that is a share of the expected value. */
export function nearly(name: string, measured: number, expected: number, share: number): Reading {
  return near(name, measured, expected, share * Math.abs(expected));
}

/** An error, which should be zero and may be as large as `bound`. */
export function atMost(name: string, error: number, bound: number): Reading {
  return near(name, error, 0, bound);
}

export function exactly(name: string, measured: number, expected: number): Reading {
  return near(name, measured, expected, 0);
}

/** The order of convergence from two errors, the second on a grid twice as fine. It must be from `least` to 6. */
export function orderOf(name: string, coarse: number, fine: number, least: number): Reading {
  return near(name, Math.log2(coarse / fine), (least + 6) / 2, (6 - least) / 2);
}

export function within(name: string, measured: number, least: number, most: number): Reading {
  return near(name, measured, (least + most) / 2, (most - least) / 2);
}
