import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { lameOf, onElements } from '../../../../gpu/ops/elastic/mesh.ts';
import type { Solver } from '../../../../gpu/ops/solve/krylov.ts';
import stressShader from '../../../../shaders/models/structures/analysis/stress.wgsl';
import totalsShader from '../../../../shaders/models/structures/analysis/totals.wgsl';
import type { StructureParams } from '../declaration/structure.ts';
import { materialOf } from '../materials.ts';
import type { Problem } from '../problem/problem.ts';

/** The words of a `Response`. */
export const RESPONSE_WORDS = 5;

/** A part's material and how it responds, on the problem's mesh, whichever method has found that. */
export abstract class Solution {
  /** For each element: how much of it is material. */
  readonly fractions: DeviceBuffer;
  /** What its stress at a modulus of 1 is multiplied by. That is the modulus, unless an optimiser relaxes it. */
  readonly relaxations: DeviceBuffer;
  readonly volumes: DeviceBuffer;
  /** For each element, the `Response` of shaders/models/structures/analysis/response.wgsl. */
  readonly responses: DeviceBuffer;
  /** The peak stress and the deflection. */
  readonly peaks: DeviceBuffer;
  /** The volume, and the sum of the powers. */
  readonly sums: DeviceBuffer;
  /** For each load case. */
  readonly displacements: DeviceBuffer[];
  readonly elements: Snippet;
  /** Binds the mesh and the material of shaders/ops/elastic/strain.wgsl. */
  readonly straining: Snippet;
  /** Finds the responses from the displacements, and their totals. */
  protected readonly findResponses: Pass[];
  /** Finds the peaks and the sums from the responses. */
  protected readonly findTotals: Pass[];
  /** Finds the powers from the displacements, after the peaks, and sums them. */
  findPowers: Pass[];
  /** One for each load case. */
  protected abstract readonly solvers: Solver[];

  constructor(
    protected readonly scope: Scope,
    readonly problem: Problem,
    protected readonly params: StructureParams,
  ) {
    const { layout, cases, free } = problem;
    const over = product(layout.elements.cells);
    [this.fractions, this.relaxations] = ['shares', 'relaxations'].map((name) => scope.buffer(name, 4 * over));
    this.volumes = scope.buffer('element volumes', layout.volumes);
    this.responses = scope.buffer('stresses', 4 * RESPONSE_WORDS * over);
    [this.peaks, this.sums] = ['peaks', 'sums'].map((name) => scope.buffer(name, 16));
    this.displacements = cases.map(() => scope.buffer('displacements', 4 * free.length));
    this.elements = onElements(scope, layout.mesh);

    const { responses, relaxations, fractions, volumes } = this;
    const totals = (PEAKS: boolean, result: DeviceBuffer): Pass[] => {
      const terms = {
        shaders: [totalsShader],
        constants: { PEAKS },
        bind: { responses, relaxations, fractions, volumes },
      };
      return reduce(scope, { label: 'stress', terms, over, result, operation: PEAKS ? 'max' : 'sum' });
    };
    const { peaks, sums } = this;
    const material = lameOf(materialOf(params).poisson, layout.mesh.cells.length);
    const eachCase = (kernel: string, bind: Pass['bind']): Pass[] =>
      cases.map((_, index) => this.stressPass(kernel, index, bind));
    this.straining = combine(this.elements, { shaders: [], bind: { material: { ...material } } });
    this.findTotals = [...totals(true, peaks), ...totals(false, sums)];
    this.findResponses = [...eachCase('findResponse', { responses }), ...this.findTotals];
    this.findPowers = [...eachCase('addPower', { responses, relaxations, peak: peaks }), ...totals(false, sums)];
  }

  /** A kernel of shaders/models/structures/analysis/stress.wgsl, for the load case of an index. */
  protected stressPass(kernel: string, index: number, bind: Pass['bind'], over = this.problem.room.length): Pass {
    const own = { ...bind, displacements: this.displacements[index], norm: { exponent: this.params.stressExponent } };
    const snippet = combine(this.straining, { shaders: [stressShader], constants: { FIRST: index === 0 }, bind: own });
    return { ...snippet, label: 'stress', kernel, over, heavy: true };
  }

  /** In the solver's units, summed over the load cases. */
  abstract compliance(): Promise<number>;

  /** The most that any load case took. */
  async solverSteps(): Promise<number> {
    return Math.max(...(await Promise.all(this.solvers.map(({ iterations }) => iterations()))));
  }

  recall(solverSteps: number): void {
    for (const solver of this.solvers) solver.recall(solverSteps);
  }

  /** In the solver's units. */
  get roomVolume(): number {
    return this.problem.roomVolume;
  }

  async volumeFraction(): Promise<number> {
    return (await this.sums.readFloats(1))[0] / (this.problem.roomVolume || 1);
  }

  /** The measures of the latest response, in the scene's units. Without a solution there are only those of volume. */
  async measure(): Promise<Record<string, number>> {
    const { scale, lacks } = this.problem;
    (await this.scope.compile(this.findPowers)).submit();
    const [[peak, deflection], [, power], volumeFraction, compliance] = await Promise.all([
      this.peaks.readFloats(2),
      this.sums.readFloats(2),
      this.volumeFraction(),
      this.compliance(),
    ]);
    const volume = volumeFraction * this.roomVolume;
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
