import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import { product } from '../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet, type Task } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { lameOf, onElements } from '../../../gpu/ops/elastic/mesh.ts';
import { stiffnessOf } from '../../../gpu/ops/elastic/stiffness.ts';
import { reduce } from '../../../gpu/ops/reduce.ts';
import { conjugateGradients, type Solver } from '../../../gpu/ops/solve/krylov.ts';
import { rowsOf } from '../../../gpu/ops/solve/rows.ts';
import stressShader from '../../../shaders/models/structures/stress.wgsl';
import totalsShader from '../../../shaders/models/structures/totals.wgsl';
import dotShader from '../../../shaders/ops/solve/dot.wgsl';
import type { Saved } from '../../scene/state.ts';
import type { StructureParams } from './family.ts';
import { materialOf } from './materials.ts';
import type { Problem } from './problem.ts';

/** The modulus of void. At 1e-3 it would stiffen a part by up to 4%, and at 1e-9 a cut one could not be solved. */
export const VOID = 1e-6;
/** The words of a `Response`. */
export const RESPONSE_WORDS = 5;

const RULES = {
  live: { on: 'relativeEnergy', tolerance: 1e-4 },
  tight: { on: 'relativeResidual', tolerance: 1e-5 },
} as const;

/** Solves a problem for a distribution of material, and finds its stresses. The caller fills the first three arrays. */
export class Analysis {
  /** For each element: how much of it is material, and its modulus. */
  readonly shares: DeviceBuffer;
  readonly moduli: DeviceBuffer;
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

  /** Finds the displacements, from the last ones. If that fails they stay as they were. */
  readonly solve: Task[];
  /** Then finds all that follows from them, but for the powers and the couplings. */
  readonly respond: Pass[];
  /** Then finds the powers, and after that the couplings. */
  readonly findPowers: Pass[];
  readonly findCouplings: Task[];

  private readonly adjoints: DeviceBuffer[];
  private readonly solvers: Solver[];
  private readonly works: DeviceBuffer[];

  constructor(
    private readonly scope: Scope,
    readonly problem: Problem,
    private readonly params: StructureParams,
    progress: DeviceBuffer,
    saved?: Saved,
  ) {
    const { layout, cases } = problem;
    const { mesh } = layout;
    const [count, nodes] = [product(layout.elements.cells), product(layout.nodes.cells)];
    [this.shares, this.moduli, this.relaxations] = ['shares', 'moduli', 'relaxations'].map((name) =>
      scope.buffer(name, 4 * count),
    );
    this.volumes = scope.buffer('element volumes', layout.volumes);
    this.responses = scope.buffer('stresses', 4 * RESPONSE_WORDS * count);
    [this.peaks, this.sums] = ['peaks', 'sums'].map((name) => scope.buffer(name, 16));
    this.elements = onElements(scope, mesh);

    const guesses = (name: string): DeviceBuffer[] =>
      cases.map(({ number }) => {
        const old = saved?.arrays[`${name}${number}`] && saved.floats(`${name}${number}`, problem.free.length);
        return scope.buffer(name, old?.map((part, at) => (problem.free[at] ? part : 0)) ?? 4 * problem.free.length);
      });
    [this.displacements, this.adjoints] = [guesses('displacements'), guesses('adjoints')];
    const forces = cases.map((each) => scope.buffer('loads', each.forces));
    const free = scope.buffer('supports', problem.free);
    const material = lameOf(materialOf(params).poisson, mesh.cells.length);
    const stiffness = stiffnessOf(scope, { mesh, elements: this.elements, material, moduli: this.moduli, free });
    const solverOf = conjugateGradients(scope, stiffness, {
      ...RULES[params.accuracy],
      limit: params.solverLimit,
      progress,
    });
    this.solvers = forces.map((loads, index) => solverOf(loads, this.displacements[index]));
    this.solve = [...stiffness.update, ...this.solvers.flatMap(({ tasks }) => tasks)];

    const { responses, relaxations, shares, volumes, peaks } = this;
    const stress = (kernel: string, index: number, bind: Pass['bind'], over = count): Pass => ({
      ...combine(this.elements, {
        shaders: [stressShader],
        constants: { FIRST: index === 0 },
        bind: {
          ...bind,
          displacements: this.displacements[index],
          material: { ...material },
          norm: { exponent: params.stressExponent },
        },
      }),
      ...{ label: 'stress', kernel, over, heavy: true },
    });
    const totals = (PEAKS: boolean): Pass[] => {
      const terms = {
        shaders: [totalsShader],
        constants: { PEAKS },
        bind: { responses, relaxations, shares, volumes },
      };
      return reduce(scope, {
        label: 'stress',
        terms,
        over: count,
        result: PEAKS ? peaks : this.sums,
        operation: PEAKS ? 'max' : 'sum',
      });
    };
    this.works = cases.map(() => scope.buffer('compliance', 16));
    const work = (result: DeviceBuffer, index: number): Pass[] => {
      const terms = combine(rowsOf(mesh.cells.length), {
        shaders: [dotShader],
        bind: { left: forces[index], right: this.displacements[index] },
      });
      return reduce(scope, { label: 'stress', terms, over: nodes, result });
    };
    this.respond = [
      ...cases.map((_, index) => stress('findResponse', index, { responses })),
      ...totals(true),
      ...totals(false),
      ...this.works.flatMap(work),
    ];
    this.findPowers = [
      ...cases.map((_, index) => stress('addPower', index, { responses, relaxations, peak: peaks })),
      ...totals(false),
    ];
    const adjointLoads = scope.buffer('adjoint loads', 4 * problem.free.length);
    this.findCouplings = this.adjoints.flatMap((adjoints, index) => [
      stress('findAdjointLoad', index, { relaxations, peak: peaks, free, adjointLoads }, nodes),
      ...solverOf(adjointLoads, adjoints).tasks,
      stress('addCoupling', index, { responses, adjoints }),
    ]);
  }

  /** Fills the first three arrays for a part that is black and white, but for the elements that its edge cuts. */
  setShares(shares: Float32Array): void {
    const moduli = shares.map((share) => VOID + (1 - VOID) * share);
    this.shares.write(shares);
    this.moduli.write(moduli);
    this.relaxations.write(moduli);
  }

  /** The measures of the latest response, in the scene's units. Without a solution there are only those of volume. */
  async measure(): Promise<Record<string, number>> {
    const { scale, roomVolume, lacks } = this.problem;
    (await this.scope.compile(this.findPowers)).submit();
    const [[peak, deflection], [volume, power], ...works] = await Promise.all(
      [this.peaks, this.sums, ...this.works].map((buffer) => buffer.readFloats(2)),
    );
    const amounts = {
      volumeFraction: volume / (roomVolume || 1),
      volume: volume * scale.volume,
      mass: volume * scale.mass,
    };
    if (lacks) return amounts;
    return {
      compliance: scale.force * scale.displacement * works.reduce((sum, [work]) => sum + work, 0),
      peakStress: scale.stress * peak,
      deflection: scale.displacement * deflection,
      ...amounts,
      stressNorm: scale.stress * peak * (power * scale.volume) ** (1 / this.params.stressExponent),
      solverSteps: await this.solverSteps(),
    };
  }

  /** The most that any load case took. */
  async solverSteps(): Promise<number> {
    return Math.max(...(await Promise.all(this.solvers.map(({ iterations }) => iterations()))));
  }

  recall(solverSteps: number): void {
    for (const solver of this.solvers) solver.recall(solverSteps);
  }

  /** The guesses of the next solves. */
  async save(withAdjoints: boolean): Promise<Record<string, Float32Array>> {
    const { cases, free } = this.problem;
    const kinds = Object.entries({
      displacements: this.displacements,
      ...(withAdjoints && { adjoints: this.adjoints }),
    });
    const entries = kinds.flatMap(([name, buffers]) =>
      buffers.map(async (buffer, index) => [`${name}${cases[index].number}`, await buffer.readFloats(free.length)]),
    );
    return Object.fromEntries(await Promise.all(entries));
  }
}
