import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { BuildContext } from '../../core/run.ts';
import { materialOf } from '../materials.ts';
import type { MeshParams, StructureParams } from '../params.ts';
import { type BoundaryConditions, boundaryConditionsOf, type Load, type Support } from './boundary-conditions.ts';
import { type DesignDomain, designDomainOf } from './design-domain.ts';
import { type Layout, layoutOf } from './layout.ts';
import { whyIllPosed } from './well-posedness.ts';

export interface LoadCase {
  /** The scene gives the case this number, which an edit does not change. */
  readonly number: number;
  /** This is the load vector f, with a row for each node. */
  readonly forces: Float32Array;
}

/** Each member is what 1 of the solver's units stands for, in the scene's units. */
export type Scale = Readonly<Record<'force' | 'displacement' | 'stress' | 'volume' | 'mass', number>>;

/**
 * A drawing as the solver takes it: with elements about 1 across, a modulus of 1 and loads of about 1. So steel in
 * metres is solved as accurately as anything else.
 */
export interface Problem extends DesignDomain, BoundaryConditions {
  readonly layout: Layout;
  /** This mask has a row for each node, with 0 where a Dirichlet condition fixes the displacement and 1 elsewhere. */
  readonly free: Float32Array;
  /** The load cases are in the order of their numbers. */
  readonly cases: readonly LoadCase[];
  readonly scale: Scale;
  /** This is the volume of the design domain, in the solver's units. */
  readonly domainVolume: number;
  /** This is the volume of the passive solid, in the solver's units. */
  readonly passiveVolume: number;
  /** If the problem cannot be solved, this message says why. */
  readonly lacks?: string;
}

export interface ProblemOptions {
  /** Shapes with these roles are outside the design domain. */
  readonly voidRoles?: readonly string[];
  /** The default is the mesh that the domain and the parameters describe. */
  readonly layout?: Layout;
}

type Context = Pick<BuildContext<StructureParams & Partial<MeshParams>>, 'scope' | 'domain' | 'params' | 'drawn'>;

const NO_NET_LOAD =
  'shapes: the loads cancel or act only on supports, so the part bears nothing. Move a load away from them.';

export async function problemOf(
  { scope, domain, params, drawn }: Context,
  { voidRoles = ['void', 'bolt'], layout = layoutOf(domain, params.mesh ?? []) }: ProblemOptions = {},
): Promise<Problem> {
  const designDomain = await designDomainOf(scope.gpu, layout, drawn, voidRoles);
  const conditions = await boundaryConditionsOf(scope.gpu, layout, drawn, designDomain.maxFractions);
  const scale = scaleOf(layout, params, conditions.loads);
  const free = dirichletMask(layout, conditions.supports);
  const cases = loadCasesOf(layout, conditions.loads, free, scale);
  const isUnloaded = cases.every(({ forces }) => forces.every((component) => component === 0));
  const volumeOf = (fractions: Float32Array): number =>
    fractions.reduce((sum, fraction, element) => sum + fraction * layout.volumes[element], 0);
  return {
    ...designDomain,
    ...conditions,
    layout,
    free,
    cases,
    scale,
    domainVolume: volumeOf(designDomain.maxFractions),
    passiveVolume: volumeOf(designDomain.minFractions),
    lacks: whyIllPosed(layout, designDomain.maxFractions, conditions) ?? (isUnloaded ? NO_NET_LOAD : undefined),
  };
}

function scaleOf({ domain, unit }: Layout, params: StructureParams, loads: readonly Load[]): Scale {
  const dimensions = domain.min.length;
  const { young, density } = materialOf(params);
  const force = loads.reduce((sum, load) => sum + Math.hypot(...load.force), 0) || 1;
  const depth = dimensions === 2 ? params.thickness : unit;
  return {
    force,
    displacement: force / (young * depth),
    stress: force / (depth * unit),
    volume: unit ** dimensions,
    mass: density * depth * unit ** 2,
  };
}

function dirichletMask({ domain, nodeCount }: Layout, supports: readonly Support[]): Float32Array {
  const { words } = rowsOf(domain.min.length);
  const free = new Float32Array(words * nodeCount).fill(1);
  for (const { nodes, axes } of supports) {
    for (const node of nodes) {
      for (const axis of axes) free[words * node + axis] = 0;
    }
  }
  return free;
}

function loadCasesOf({ domain }: Layout, loads: readonly Load[], free: Float32Array, scale: Scale): LoadCase[] {
  const { words } = rowsOf(domain.min.length);
  const numbers = [...new Set(loads.map(({ loadCase }) => loadCase))].sort((a, b) => a - b);
  if (numbers.length === 0) numbers.push(1);
  return numbers.map((number) => {
    const forces = new Float64Array(free.length);
    for (const { fractions, force } of loads.filter(({ loadCase }) => loadCase === number)) {
      for (const [node, fraction] of fractions) {
        for (const [axis, component] of force.entries()) {
          forces[words * node + axis] += (fraction * component) / scale.force;
        }
      }
    }
    return { number, forces: Float32Array.from(forces, (component, dof) => component * free[dof]) };
  });
}

/** Gives the indices of the load cases that a parameter picks: the case with its number, or all of them for 0. */
export function casesNumbered({ cases }: Problem, number: number, parameter: string): number[] {
  const picked = [...cases.keys()].filter((index) => number === 0 || cases[index].number === number);
  if (picked.length > 0) return picked;
  throw new InputError(
    `params.${parameter}: no load is in case ${number}. Use ${cases.map((each) => each.number).join(', ')}, or 0 for all.`,
  );
}

/** Says why a volume constraint cannot be met, if it cannot. */
export function whyVolumeInfeasible({ passiveVolume, domainVolume }: Problem, fraction: number): string | undefined {
  const passiveFraction = passiveVolume / (domainVolume || 1);
  if (fraction >= passiveFraction) return undefined;
  return `params.volumeFraction: ${rounded(passiveFraction)} of the part is kept solid, which is more than the ${fraction} allowed. Raise it, or keep less.`;
}
