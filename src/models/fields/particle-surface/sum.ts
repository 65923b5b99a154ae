import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { chain } from '../../../../gpu/ops/basic/chain.ts';
import { nextSmooth } from '../../../../gpu/ops/fft/factors.ts';
import { fourier } from '../../../../gpu/ops/fft/fft.ts';
import type { Vector } from '../../../geometry/vectors.ts';
import { type Complex, type Cube, type SeparableFactor, shapeOf, spectrumKernels, tabulateFactor } from './cube.ts';
import { type Particles, spectrumOf } from './spectrum.ts';
import { inverseSplineTransform, type Spline } from './spline.ts';
import { guaranteedTruncation, type Request, type Truncation, tightTruncation, totalsOf } from './truncation.ts';

/** Gives the spectrum of a group, either from an earlier call with the same key or from `compute`. */
export type SpectrumCache = (group: number, key: string, compute: () => Promise<Float32Array>) => Promise<Float32Array>;

const NO_CACHE: SpectrumCache = (_group, _key, compute) => compute();

const POWERS_OF_I: readonly Complex[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/**
 * The sum f(x) = Σ_j c_j k(x - x_j), to a stated error, after Bajaj and Siddavanahalli (2005). In a periodic cube of
 * side L it is a Fourier series over the integer modes w. K_w and D_w are the coefficients of k and of the B-spline.
 * A group is a set of particles that moves as one, such as a chain of a protein.
 *
 *     create         choose the number of modes by the paper's lemma, which truncation.ts states
 *                    for each group, F_w = K_w C_w, with C_w = Σ_j c_j exp(-2πi w·x_j / L) from a NUFFT
 *     placeGroups    add the groups' F_w, each times exp(-2πi w·t / L) for its offset t
 *                    keep the fewest modes that meet the tolerance
 *                    take the inverse FFT of F_w / D_w, which gives the coefficients of a spline
 */
export class KernelSum {
  /** The fewest modes along an axis that meet the tolerance. */
  modes = 0;
  /** An estimate of the relative error with that many. */
  error = 0;

  private constructor(
    private readonly scope: Scope,
    private readonly request: Request,
    readonly guaranteed: Truncation,
    private readonly groupSpectra: readonly DeviceBuffer[],
    private readonly spectrum: DeviceBuffer,
    readonly spline: Spline,
  ) {}

  /** Transforms each group. The sum has no values until `placeGroups` has been called. */
  static async create(
    scope: Scope,
    groups: readonly Particles[],
    request: Request,
    cache = NO_CACHE,
  ): Promise<KernelSum> {
    const { centre, period, kernel } = request;
    const totals = totalsOf(groups, request);
    const guaranteed = guaranteedTruncation(totals, request);
    const cube: Cube = { centre, period, modes: guaranteed.modes };
    const propertyScale = powerOfTwoNearRoot(totals.squaredAmplitude / totals.squaredProperty);

    const key = JSON.stringify([cube, propertyScale]);
    const groupSpectra: DeviceBuffer[] = [];
    for (const [index, group] of groups.entries()) {
      const modes = await cache(index, key, () => spectrumOf(scope.gpu, cube, kernel, group, propertyScale));
      groupSpectra.push(scope.buffer('spectrum', modes));
    }
    const spectrum = scope.buffer('spectrum', 8 * cube.modes ** centre.length);
    const cells = nextSmooth(2 * cube.modes);
    const spline = { cube, cells, propertyScale, coefficients: scope.buffer('spline', 8 * cells ** centre.length) };
    return new KernelSum(scope, request, guaranteed, groupSpectra, spectrum, spline);
  }

  /** Sums the groups, each moved by an offset. That is only a phase, so no particle is spread again, and nothing drifts. */
  placeGroups(offsets: readonly Vector[]): Promise<void> {
    const { spline } = this;
    return withScope(this.scope.gpu, async (scope) => {
      const shells = this.shellEnergies(scope);
      await scope.run([...this.addShiftedGroups(scope, offsets), shells.pass]);
      const { modes, error } = tightTruncation(await shells.read(), this.guaranteed, this.request);
      this.modes = modes;
      this.error = error;
      const deconvolve: SeparableFactor = (mode) => [inverseSplineTransform(spline, mode), 0];
      await scope.run(this.inverseTransform(scope, deconvolve, spline.cells, spline.coefficients));
    });
  }

  /** Gives the field on a grid over the whole cube, from its centre on, after so many derivatives along each axis. */
  onUniformGrid(nodes: number, orders: Vector = []): Promise<Float32Array> {
    const { centre, period } = this.spline.cube;
    const nodeCount = nodes ** centre.length;
    // Each derivative multiplies a mode by 2πi w / L.
    const differentiate: SeparableFactor = (mode, axis) => {
      const order = orders[axis] ?? 0;
      const magnitude = ((2 * Math.PI * mode) / period) ** order;
      const [real, imaginary] = POWERS_OF_I[order % 4];
      return [real * magnitude, imaginary * magnitude];
    };
    return withScope(this.scope.gpu, async (scope) => {
      const values = scope.buffer('field', 8 * nodeCount);
      await scope.run(this.inverseTransform(scope, differentiate, nodes, values));
      return (await values.readFloats(2 * nodeCount)).filter((_, index) => index % 2 === 0);
    });
  }

  private addShiftedGroups(scope: Scope, offsets: readonly Vector[]): Pass[] {
    const { cube } = this.spline;
    const kernels = spectrumKernels(cube);
    return this.groupSpectra.map((source, group) => {
      const phases = tabulateFactor(cube, (mode, axis) => {
        const angle = (-2 * Math.PI * mode * (offsets[group]?.[axis] ?? 0)) / cube.period;
        return [Math.cos(angle), Math.sin(angle)];
      });
      const shift = group === 0 ? kernels.writeShifted : kernels.addShifted;
      const bind = { factors: scope.buffer('phases', phases), source, destination: this.spectrum };
      return shift(cube.modes ** cube.centre.length, { bind });
    });
  }

  /** The GPU sums the energy of each shell in each layer of constant z, and the layers are added here. */
  private shellEnergies(scope: Scope): { pass: Pass; read(): Promise<Float64Array> } {
    const { cube } = this.spline;
    const shellCount = cube.modes / 2;
    const partCount = shellCount * (cube.centre.length === 3 ? cube.modes : 1);
    const parts = scope.buffer('energies', 4 * partCount);
    const bind = { source: this.spectrum, shellEnergies: parts };
    return {
      pass: spectrumKernels(cube).sumShellEnergy(partCount, { bind, heavy: true }),
      async read() {
        const energies = new Float64Array(shellCount);
        for (const [part, energy] of (await parts.readFloats(partCount)).entries())
          energies[part % shellCount] += energy;
        return energies;
      },
    };
  }

  /** Multiplies the modes that are kept by a factor, pads them with zeros to so many nodes a side, and transforms them. */
  private inverseTransform(scope: Scope, factorOf: SeparableFactor, nodes: number, result: DeviceBuffer): Pass[] {
    const { cube } = this.spline;
    const nodeCount = nodes ** cube.centre.length;
    const bind = {
      factors: scope.buffer('factors', tabulateFactor(cube, factorOf)),
      source: this.spectrum,
      destination: result,
    };
    const pad = spectrumKernels(cube, { keptModes: this.modes, nodes }).padSpectrum(nodeCount, { bind });
    const stages = [{ ...pad, bytes: 8 * nodeCount }, ...fourier(scope, shapeOf(cube, nodes), { inverse: true })];
    return chain(scope, this.spectrum, stages, result);
  }
}

/** Gives the power of two that is nearest to the square root of a ratio, or 1 if that is zero or not finite. */
function powerOfTwoNearRoot(ratio: number): number {
  const power = 2 ** Math.round(Math.log2(ratio) / 2);
  return power > 0 && Number.isFinite(power) ? power : 1;
}
