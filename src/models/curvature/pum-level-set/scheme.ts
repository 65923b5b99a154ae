import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, type List, type Pass, type Snippet, type Task } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Shader } from '../../../../gpu/core/shader.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { iterate } from '../../../../gpu/ops/basic/iterate.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { compact } from '../../../../gpu/ops/basic/scan.ts';
import { conjugateGradients } from '../../../../gpu/ops/solve/krylov.ts';
import { Subset } from '../../../../gpu/ops/solve/subset/subset.ts';
import assembleShader from '../../../../shaders/models/curvature/pum-level-set/assemble.wgsl';
import bandShader from '../../../../shaders/models/curvature/pum-level-set/band.wgsl';
import nodesShader from '../../../../shaders/models/curvature/pum-level-set/band-nodes.wgsl';
import formShader from '../../../../shaders/models/curvature/pum-level-set/form.wgsl';
import operatorShader from '../../../../shaders/models/curvature/pum-level-set/operator.wgsl';
import slopesShader from '../../../../shaders/models/curvature/pum-level-set/slopes.wgsl';
import updateShader from '../../../../shaders/models/curvature/pum-level-set/update.wgsl';
import partialsShader from '../../../../shaders/ops/basic/reduce-partials.wgsl';
import { type Coefficient, coefficient } from '../../../scene/coefficient.ts';
import type { QuadMesh } from './mesh.ts';

/** In elements: how far from the front the level set is kept. */
export const FAR = 4;
export const MOST_NEWTON_STEPS = 20;
/** The least rank of an element of each band: those that the front crosses, those and their neighbours, and all. */
const TOP_RANK = 4;
const RANKS = { crossed: TOP_RANK, near: TOP_RANK - 1, all: 0 };
/** Of the mean change of the slope in a Newton step. */
const NEWTON_TOLERANCE = 2e-4;
/** Where no normal from the front arrives, the factor is free. This much of the diagonal holds it. */
const DAMPING = 1e-5;

type BandName = keyof typeof RANKS;

/** The three solves of the method, on one mesh. */
export class Scheme {
  /** A number for each node: the level set, and the factor that made it a distance. */
  readonly levelSet: DeviceBuffer;
  readonly factors: DeviceBuffer;
  /** The count of the errors of the slope, before and after each Newton step, and then those. */
  readonly history: DeviceBuffer;
  private readonly subset: Subset;
  private readonly elements: List;
  private readonly arrays: Snippet;

  constructor(
    private readonly scope: Scope,
    private readonly mesh: QuadMesh,
    speed: Coefficient,
    clock: Clock,
    private readonly progress: DeviceBuffer,
  ) {
    const { nodeCount, unit, domain, params } = mesh;
    const elementCount = product(mesh.elements);
    const local = (params.degree + 1) ** 2;
    const onNodes = (label: string): DeviceBuffer => scope.buffer(label, 4 * nodeCount);
    [this.levelSet, this.factors] = ['level set', 'factors'].map(onNodes);
    this.history = scope.buffer('history', 4 * (MOST_NEWTON_STEPS + 2));
    this.subset = new Subset(scope, nodeCount);
    this.elements = scope.list('element count', elementCount);
    const ranks = scope.buffer('ranks', 4 * elementCount);
    const shortest =
      Math.min(...mesh.elements.map((count, axis) => (domain.max[axis] - domain.min[axis]) / count)) / unit;
    this.arrays = combine(mesh.bind(scope), this.subset.snippet, coefficient(scope, 'speed', speed), {
      shaders: [],
      constants: { TOP_RANK, FAR, MOST_NEWTON_STEPS },
      bind: {
        ...this.subset.vectors,
        levelSet: this.levelSet,
        factors: this.factors,
        history: this.history,
        ranks,
        sharedRanks: ranks,
        progress,
        clock: clock.state,
        previous: onNodes('previous factors'),
        listed: scope.buffer('band', 8 * elementCount),
        systems: scope.buffer('element systems', 4 * elementCount * local * (local + 1)),
        taps: scope.buffer('matrix', 8 * nodeCount * (2 * params.degree + 1) ** 2),
        slopes: scope.buffer('slopes', 16),
        frame: { origin: domain.min, unit, reach: 1.001 * shortest * (1 - 2 * params.distortion) },
      },
    });
  }

  /** Finds the factor c for which the level set times c has the slope 1. */
  redistance(band: BandName, limit: number): Task[] {
    const { scope, elements, subset, mesh } = this;
    const update = passesOf(this.with(updateShader), 'redistance');
    const terms = reached(this.with(slopesShader), 'term');
    const slopes = this.arrays.bind.slopes as DeviceBuffer;
    const record = [
      ...reduce(scope, { label: 'redistance', terms, over: elements, result: slopes }),
      update('recordError', 1),
    ];
    const round = [
      ...this.assemble('formNewton', band, DAMPING),
      passesOf(this.with(assembleShader), 'assemble')('clearRow', subset.list),
      ...this.solve(1e-3),
      update('stepFactor', subset.list),
      ...record,
    ];
    const change = { shaders: [partialsShader], bind: { partials: slopes } };
    return [
      ...this.choose(band),
      update('resetNode', mesh.nodeCount),
      update('beginHistory', 1),
      ...record,
      ...iterate(scope, round, { label: 'redistance', terms: change, over: 1, tolerance: NEWTON_TOLERANCE, limit })
        .tasks,
    ];
  }

  /** Writes the inverse of the longest sub-step to `rate`. */
  pace(rate: DeviceBuffer): Pass[] {
    return reduce(this.scope, {
      label: 'clock',
      terms: reached(this.with(formShader), 'term'),
      over: this.elements,
      operation: 'max',
      result: rate,
    });
  }

  /** Projects the product, less the way that the front goes in the clock's sub-step, and fills the rest of the mesh. */
  project(band: BandName, given?: DeviceBuffer): Task[] {
    const update = passesOf(this.with(updateShader, band, given && { given }), 'project');
    const { list } = this.subset;
    return [
      ...this.assemble('formProjection', band, 0),
      update('guessLevel', list),
      ...(given ? [update('takeGiven', list)] : []),
      ...this.solve(1e-6),
      update('fillNode', this.mesh.nodeCount),
    ];
  }

  /** Makes the level set the projection of a function, from its integrals against the shape functions. */
  projectGiven(integrals: DeviceBuffer): Task[] {
    return [...this.choose('all'), ...this.project('all', integrals)];
  }

  /** Says whether any of the region is left. */
  survey(): Pass[] {
    const ranking = passesOf(this.with(bandShader), 'find band');
    return ['clearRank', 'rankElement'].map((kernel) => ranking(kernel, product(this.mesh.elements)));
  }

  /** Ends the run, by clearing the gate `running`. */
  rest(running: DeviceBuffer): Pass {
    return passesOf(this.with(updateShader, 'near', { running }), 'rest')('comeToRest', 1);
  }

  private choose(band: BandName): Pass[] {
    const listing = {
      label: 'find band',
      over: product(this.mesh.elements),
      list: this.elements,
      entries: this.arrays.bind.listed as DeviceBuffer,
    };
    return [
      ...this.survey(),
      ...compact(this.scope, { ...listing, keep: reached(this.with(bandShader, band), 'copies') }),
      ...this.subset.choose(reached(this.with(nodesShader, band), 'copies')),
    ];
  }

  private assemble(kernel: string, band: BandName, share: number): Pass[] {
    return [
      passesOf(this.with(formShader), 'form elements')(kernel, this.elements),
      passesOf(this.with(assembleShader, band, { damping: { share } }), 'assemble')('gatherRow', this.subset.list),
    ];
  }

  private solve(tolerance: number): Task[] {
    const { scope, subset, progress } = this;
    const operator = {
      shaders: [operatorShader],
      constants: { DEGREE: this.mesh.params.degree },
      bind: { taps: this.arrays.bind.taps },
    };
    const solverOf = conjugateGradients(scope, subset.system(operator), {
      on: 'relativeResidual',
      tolerance,
      limit: 5000,
      progress,
    });
    return solverOf(subset.vectors.rightSide, subset.vectors.solution).tasks;
  }

  private with(shader: Shader, band: BandName = 'near', more: Pass['bind'] = {}): Snippet {
    return combine(this.arrays, { shaders: [shader], bind: { band: { leastRank: RANKS[band] }, ...more } });
  }
}
