import type { SnippetOf } from '../../../../gpu/core/bind.ts';
import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { type Mixtures, NO_LABEL, ownersOf, readMixtures, WHOLE } from '../../../../gpu/ops/diffusion/mixture.ts';
import cornersShader from '../../../../shaders/models/grains/multiphase/corners.wgsl';
import tallyShader from '../../../../shaders/models/grains/multiphase/tally.wgsl';
import { facesOf } from './faces.ts';

/** What is counted of one phase. */
export interface Tally {
  /** Its volume, in cells. */
  readonly volume: number;
  /** Whether it has the largest fraction of any cell. */
  readonly ownsCells: boolean;
  /** The number of its sides, or in 3D of its faces. */
  readonly sides: number;
}

/** The counters of the phases on the GPU. */
export interface Tallies {
  readonly buffer: DeviceBuffer;
  readonly snippet: SnippetOf<typeof tallyShader>;
  /** Adds the volume of each phase to its counter, and the contact Σ f_i f_j of each pair to theirs. */
  readonly sumVolumes: Pass;
}

const TALLY = structOf(tallyShader, 'Tally');
/** One thread sums this many cells. */
const RUN = 16;

/** Makes counters for so many phases, and for the contacts among the first `contactCount` of them. */
export function createTallies(
  scope: Scope,
  { grid, buffer: phases }: Mixtures,
  { phaseCount, contactCount }: { phaseCount: number; contactCount: number },
): Tallies {
  const buffer = scope.buffer('tallies', TALLY.bytes * phaseCount);
  const snippet = snippetOf(tallyShader, {
    uses: [onGrid(grid)],
    constants: { RUN, CONTACTS: contactCount },
    bind: { phases, tallies: buffer, contacts: scope.buffer('contacts', 4 * contactCount ** 2) },
  });
  const kernels = kernelsOf(tallyShader, { label: 'volumes', uses: [snippet], heavy: true });
  return { buffer, snippet, sumVolumes: kernels.tallyRun(Math.ceil(product(grid.cells) / RUN)) };
}

/** Makes a function that counts the first `phaseCount` phases. Sides are counted on the GPU, and faces on the CPU. */
export function tallier(scope: Scope, phases: Mixtures, phaseCount: number): () => Promise<Tally[]> {
  const { cells, periodic } = phases.grid;
  const isPlanar = cells.length === 2;
  const tallies = createTallies(scope, phases, { phaseCount: NO_LABEL, contactCount: 0 });
  const kernels = kernelsOf(cornersShader, { label: 'volumes', uses: [tallies.snippet] });
  const passes = [kernels.clearTally(phaseCount, { heavy: true }), tallies.sumVolumes];
  if (isPlanar) passes.push(kernels.countCorners(product(cells.map((count) => (periodic ? count : count + 1)))));
  return async () => {
    (await scope.compile(passes)).submit();
    const bytes = await tallies.buffer.read(TALLY.bytes * phaseCount);
    const faces = isPlanar ? undefined : facesOf(phases.grid, ownersOf(await readMixtures(phases)));
    return Array.from({ length: phaseCount }, (_, phase) => {
      const { low, high, owned, corners } = TALLY.unpack(bytes, phase);
      return {
        volume: (high * 2 ** 32 + low) / WHOLE,
        ownsCells: faces?.has(phase) ?? owned > 0,
        sides: faces?.get(phase) ?? corners,
      };
    });
  };
}
