import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type Mixtures, NO_LABEL, ownersOf, readMixtures, WHOLE } from '../../../../gpu/ops/diffusion/mixture.ts';
import cornersShader from '../../../../shaders/models/grains/multiphase/corners.wgsl';
import tallyShader from '../../../../shaders/models/grains/multiphase/tally.wgsl';
import { facesOf } from './grains-in-space.ts';

/** What is known of one phase. */
export interface Tally {
  /** In cells. */
  readonly volume: number;
  /** Whether it has the largest share of some cell. */
  readonly alive: boolean;
  /** In 3D, its faces. */
  readonly sides: number;
}

const RUN = 16;
const WORDS = 4;

export function createTallies(scope: Scope, labels: number): DeviceBuffer {
  return scope.buffer('tallies', 4 * WORDS * labels);
}

/** A pass that adds up the volumes of the phases, and the contacts among the first `contacts` of them. */
export function tallyPass(scope: Scope, { grid, buffer }: Mixtures, tallies: DeviceBuffer, contacts = 0): Pass {
  const own: Snippet = {
    shaders: [tallyShader],
    constants: { RUN, CONTACTS: contacts },
    bind: {
      phases: buffer,
      tallies,
      contacts: scope.buffer('contacts', 4 * contacts ** 2),
    },
  };
  const over = Math.ceil(product(grid.cells) / RUN);
  return { ...combine(onGrid(grid), own), label: 'volumes', kernel: 'tallyRun', over, heavy: true };
}

/** Makes a function that takes stock of the first `count` phases. */
export function census(scope: Scope, phases: Mixtures, count: number): () => Promise<Tally[]> {
  const { cells, periodic } = phases.grid;
  const isFlat = cells.length === 2;
  const tallies = createTallies(scope, NO_LABEL);
  const tally = tallyPass(scope, phases, tallies);
  const points = product(cells.map((along) => (periodic ? along : along + 1)));
  const passes = [
    { ...tally, kernel: 'clearTally', over: count },
    tally,
    ...(isFlat ? [{ ...tally, shaders: [cornersShader], kernel: 'countCorners', over: points, heavy: false }] : []),
  ];
  return async () => {
    (await scope.compile(passes)).submit();
    const words = await tallies.readIntegers(WORDS * count);
    const faces = isFlat ? undefined : facesOf(phases.grid, ownersOf(await readMixtures(phases)));
    return Array.from({ length: count }, (_, phase) => {
      const [low, high, owned, sides] = words.subarray(WORDS * phase);
      return {
        volume: (high * 2 ** 32 + low) / WHOLE,
        alive: faces?.has(phase) ?? owned > 0,
        sides: faces?.get(phase) ?? sides,
      };
    });
  };
}
