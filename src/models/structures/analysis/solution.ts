import { type KernelsOf, kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type MembersOf, structOf } from '../../../../gpu/core/struct.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { type ElementsSnippet, lameOf, onElements } from '../../../../gpu/ops/elastic/mesh.ts';
import type { Solver } from '../../../../gpu/ops/solve/krylov.ts';
import responseShader from '../../../../shaders/models/structures/analysis/response.wgsl';
import stressShader from '../../../../shaders/models/structures/analysis/stress.wgsl';
import totalsShader from '../../../../shaders/models/structures/analysis/totals.wgsl';
import strainShader from '../../../../shaders/ops/elastic/strain.wgsl';
import { materialOf } from '../materials.ts';
import type { StructureParams } from '../params.ts';
import type { Problem } from '../problem/problem.ts';

export const ELEMENT_RESPONSE = structOf(responseShader, 'ElementResponse');
export const PEAKS = structOf(responseShader, 'Peaks');
const TOTALS = structOf(responseShader, 'Totals');

/**
 * A part's material and its response to the loads, on the problem's mesh and in the solver's units. Each subclass finds
 * them by another method: finite elements, splines, or an immersed interface. Measures and pictures need only this class.
 */
export abstract class Solution {
  /** This holds the volume fraction of material in each element. */
  readonly fractions: DeviceBuffer;
  /** An element's stress is this factor times its stress at a modulus of 1. It is the modulus, unless it is relaxed. */
  readonly stressFactors: DeviceBuffer;
  readonly volumes: DeviceBuffer;
  /** This holds an `ElementResponse` of shaders/models/structures/analysis/response.wgsl for each element. */
  readonly responses: DeviceBuffer;
  /** This holds the `Peaks` of the same file. */
  readonly peaks: DeviceBuffer;
  /** This holds its `Totals`. */
  readonly totals: DeviceBuffer;
  readonly elements: ElementsSnippet;
  /** These passes find the elements' stress integrals once the peak is known, and sum them. */
  integrateStress: Pass[];
  /** These passes find the elements' responses from the displacements, and then the peaks and the totals. */
  protected readonly findResponses: Pass[];
  /** These passes find only the peaks and the totals. */
  protected readonly reduceResponses: Pass[];
  /** Each load case has a solver. */
  protected abstract readonly solvers: Solver[];

  /** `displacements` has the nodal displacements u of each load case. */
  constructor(
    protected readonly scope: Scope,
    readonly problem: Problem,
    protected readonly params: StructureParams,
    readonly displacements: readonly DeviceBuffer[],
  ) {
    const { elementCount, mesh, volumes } = problem.layout;
    this.fractions = scope.buffer('volume fractions', 4 * elementCount);
    this.stressFactors = scope.buffer('stress factors', 4 * elementCount);
    this.volumes = scope.buffer('element volumes', volumes);
    this.responses = scope.buffer('element responses', ELEMENT_RESPONSE.bytes * elementCount);
    this.peaks = scope.buffer('peaks', 16);
    this.totals = scope.buffer('totals', 16);
    this.elements = onElements(scope, mesh);

    const { responses, stressFactors, fractions } = this;
    const terms = snippetOf(totalsShader, { bind: { responses, stressFactors, fractions, volumes: this.volumes } });
    const overElements = { label: 'stress', over: elementCount };
    const findPeaks = reduce(scope, {
      ...overElements,
      terms: termsBy(terms, 'peakTerms'),
      result: this.peaks,
      operation: 'max',
    });
    const findTotals = reduce(scope, { ...overElements, terms: termsBy(terms, 'totalTerms'), result: this.totals });
    const byCase = problem.cases.map((_, loadCase) => this.stressKernels(loadCase));
    this.reduceResponses = [...findPeaks, ...findTotals];
    this.findResponses = [...byCase.map((stress) => stress.findResponse(elementCount)), ...this.reduceResponses];
    this.integrateStress = [...byCase.map((stress) => stress.addStressIntegral(elementCount)), ...findTotals];
  }

  /** Binds the strains and stresses of the load case with this index. */
  strainOf(loadCase: number): SnippetOf<typeof strainShader> & ElementsSnippet {
    const { lambda, mu } = lameOf(materialOf(this.params).poisson, this.problem.layout.mesh.cells.length);
    return snippetOf(strainShader, {
      uses: [this.elements],
      bind: { material: { lambda, mu }, displacements: this.displacements[loadCase] },
    });
  }

  protected stressKernels(loadCase: number): KernelsOf<typeof stressShader, 'free' | 'adjointLoads' | 'adjoints'> {
    const { responses, stressFactors, peaks } = this;
    return kernelsOf(stressShader, {
      label: 'stress',
      heavy: true,
      uses: [this.strainOf(loadCase)],
      constants: { IS_FIRST_CASE: loadCase === 0 },
      bind: { responses, stressFactors, peaks, norm: { exponent: this.params.stressExponent } },
    });
  }

  /** Gives the compliance, summed over the load cases. */
  abstract compliance(): Promise<number>;

  /** Gives the largest number of solver iterations that any load case took. */
  async iterations(): Promise<number> {
    return Math.max(...(await Promise.all(this.solvers.map(({ iterations }) => iterations()))));
  }

  /** Sets that number, for a run that is resumed without a solve. */
  recall(iterations: number): void {
    for (const solver of this.solvers) solver.recall(iterations);
  }

  get domainVolume(): number {
    return this.problem.domainVolume;
  }

  async volumeFraction(): Promise<number> {
    const { volume } = TOTALS.unpack(await this.totals.read());
    return volume / (this.domainVolume || 1);
  }

  async readPeaks(): Promise<MembersOf<typeof responseShader, 'Peaks'>> {
    return PEAKS.unpack(await this.peaks.read());
  }

  /** Measures the latest response in the scene's units. An ill-posed problem has only the measures of its volume. */
  async measure(): Promise<Record<string, number>> {
    const { scale, lacks } = this.problem;
    (await this.scope.compile(this.integrateStress)).submit();
    const [peaks, totals, volumeFraction, compliance] = await Promise.all([
      this.readPeaks(),
      this.totals.read(),
      this.volumeFraction(),
      this.compliance(),
    ]);
    const volume = volumeFraction * this.domainVolume;
    const amounts = { volumeFraction, volume: volume * scale.volume, mass: volume * scale.mass };
    if (lacks) return amounts;
    const { stressIntegral } = TOTALS.unpack(totals);
    const peakStress = scale.stress * peaks.stress;
    return {
      compliance: scale.force * scale.displacement * compliance,
      peakStress,
      deflection: scale.displacement * peaks.displacement,
      ...amounts,
      stressNorm: peakStress * (stressIntegral * scale.volume) ** (1 / this.params.stressExponent),
      solverSteps: await this.iterations(),
    };
  }
}
