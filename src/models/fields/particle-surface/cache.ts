import type { Gpu } from '../../../../gpu/core/device.ts';
import { isSame } from '../../../scene/same.ts';
import type { Group } from './groups.ts';
import type { ParticleParams } from './params.ts';
import type { SpectrumCache } from './sum.ts';

interface Entry {
  /** This lists all that the spectrum depends on. */
  readonly inputs: unknown;
  readonly spectrum: Float32Array;
}

const MAX_ENTRIES = 10;
/** Each device has its entries, with the one that was used last at the front. */
const entriesByGpu = new WeakMap<Gpu, Entry[]>();

/** Keeps the spectra of the latest groups, since a drag builds the model again and again, and changes only an offset. */
export function spectrumCache(gpu: Gpu, groups: readonly Group[], params: ParticleParams): SpectrumCache {
  return async (group, key, compute) => {
    const { shapes, isWhole, offset } = groups[group];
    // The offset matters only if it decides which particles are left out.
    const inputs = [key, shapes, isWhole || offset, params.kernel, params.decay, params.size, params.swelling];
    const cached = entriesByGpu.get(gpu)?.find((entry) => isSame(entry.inputs, inputs));
    const spectrum = cached?.spectrum ?? (await compute());
    const others = (entriesByGpu.get(gpu) ?? []).filter((entry) => entry.spectrum !== spectrum);
    entriesByGpu.set(gpu, [{ inputs, spectrum }, ...others].slice(0, MAX_ENTRIES));
    return spectrum;
  };
}
