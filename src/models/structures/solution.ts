import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import { product } from '../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { onElements } from '../../../gpu/ops/elastic/mesh.ts';
import { reduce } from '../../../gpu/ops/reduce.ts';
import totalsShader from '../../../shaders/models/structures/totals.wgsl';
import type { StructureParams } from './family.ts';
import type { Problem } from './problem.ts';

/** The words of a `Response`. */
export const RESPONSE_WORDS = 5;

/** A part's material and how it responds, on the problem's mesh, whichever method has found that. */
export abstract class Solution {
  /** For each element: how much of it is material. */
  readonly shares: DeviceBuffer;
  /** What its stress at a modulus of 1 is multiplied by. That is the modulus, unless an optimiser relaxes it. */
  readonly relaxations: DeviceBuffer;
  readonly volumes: DeviceBuffer;
  /** For each element, the `Response` of shaders/models/structures/response.wgsl. */
  readonly responses: DeviceBuffer;
  /** The peak stress and the deflection. */
  readonly peaks: DeviceBuffer;
  /** The volume, and the sum of the powers. */
  readonly sums: DeviceBuffer;
  /** For each load case. */
  readonly displacements: DeviceBuffer[];
  readonly elements: Snippet;
  /** Find the peaks and the sums from the responses. */
  readonly findTotals: Pass[];
  protected readonly findSums: Pass[];
  /** Then finds the powers, and their sum. */
  abstract readonly findPowers: Pass[];

  constructor(
    protected readonly scope: Scope,
    readonly problem: Problem,
    protected readonly params: StructureParams,
  ) {
    const { layout, cases, free } = problem;
    const over = product(layout.elements.cells);
    [this.shares, this.relaxations] = ['shares', 'relaxations'].map((name) => scope.buffer(name, 4 * over));
    this.volumes = scope.buffer('element volumes', layout.volumes);
    this.responses = scope.buffer('stresses', 4 * RESPONSE_WORDS * over);
    [this.peaks, this.sums] = ['peaks', 'sums'].map((name) => scope.buffer(name, 16));
    this.displacements = cases.map(() => scope.buffer('displacements', 4 * free.length));
    this.elements = onElements(scope, layout.mesh);

    const { responses, relaxations, shares, volumes } = this;
    const totals = (PEAKS: boolean, result: DeviceBuffer): Pass[] => {
      const terms = {
        shaders: [totalsShader],
        constants: { PEAKS },
        bind: { responses, relaxations, shares, volumes },
      };
      return reduce(scope, { label: 'stress', terms, over, result, operation: PEAKS ? 'max' : 'sum' });
    };
    this.findSums = totals(false, this.sums);
    this.findTotals = [...totals(true, this.peaks), ...this.findSums];
  }

  /** In the solver's units, summed over the load cases. */
  abstract compliance(): Promise<number>;

  /** The most that any load case took. */
  abstract solverSteps(): Promise<number>;

  async volumeFraction(): Promise<number> {
    return (await this.sums.readFloats(1))[0] / (this.problem.roomVolume || 1);
  }

  /** The measures of the latest response, in the scene's units. Without a solution there are only those of volume. */
  async measure(): Promise<Record<string, number>> {
    const { scale, roomVolume, lacks } = this.problem;
    (await this.scope.compile(this.findPowers)).submit();
    const [[peak, deflection], [, power], volumeFraction, compliance] = await Promise.all([
      this.peaks.readFloats(2),
      this.sums.readFloats(2),
      this.volumeFraction(),
      this.compliance(),
    ]);
    const volume = volumeFraction * roomVolume;
    const amounts = { volumeFraction, volume: volume * scale.volume, mass: volume * scale.mass };
    if (lacks) return amounts;
    return {
      compliance: scale.force * scale.displacement * compliance,
      peakStress: scale.stress * peak,
      deflection: scale.displacement * deflection,
      ...amounts,
      stressNorm: scale.stress * peak * (power * scale.volume) ** (1 / this.params.stressExponent),
      solverSteps: await this.solverSteps(),
    };
  }
}
