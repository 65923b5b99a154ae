import { product } from '../../../../gpu/core/grid.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { BuildContext } from '../../core/run.ts';
import type { MeshParams, StructureParams } from '../declaration/structure.ts';
import { materialOf } from '../materials.ts';
import { type Fixtures, fixturesOf } from './boundary-conditions.ts';
import { type Part, partOf } from './design-domain.ts';
import { type Layout, layoutOf } from './layout.ts';
import { lackOf } from './well-posedness.ts';

/**
 * A drawing as the solver takes it: with elements about 1 across, a modulus of 1 and loads of about 1. So steel in
 * metres is solved as accurately as anything else.
 */
export interface Problem extends Part, Fixtures {
  readonly layout: Layout;
  /** A row for each node: 1 along each axis on which it is free. */
  readonly free: Float32Array;
  /** The load cases that there are, in order, each with a row of forces for each node. */
  readonly cases: readonly { readonly number: number; readonly forces: Float32Array }[];
  /** What 1 stands for, in the scene's units. */
  readonly scale: Readonly<Record<'force' | 'displacement' | 'stress' | 'volume' | 'mass', number>>;
  /** Of the room and of what is kept, in the solver's units. */
  readonly roomVolume: number;
  readonly keptVolume: number;
  readonly lacks?: string;
}

type Context = Pick<BuildContext<StructureParams & Partial<MeshParams>>, 'scope' | 'domain' | 'params' | 'drawn'>;

export async function problemOf(
  { scope: { gpu }, domain, params, drawn }: Context,
  voids = ['void', 'bolt'],
  layout = layoutOf(domain, params.mesh ?? []),
): Promise<Problem> {
  const { unit, volumes } = layout;
  const dimensions = domain.min.length;
  const part = await partOf(gpu, layout, drawn, voids);
  const fixtures = await fixturesOf(gpu, layout, drawn, part.room);

  const { words } = rowsOf(dimensions);
  const free = new Float32Array(words * product(layout.nodes.cells)).fill(1);
  for (const { nodes, axes } of fixtures.supports)
    for (const node of nodes) for (const axis of axes) free[words * node + axis] = 0;

  const force = fixtures.loads.reduce((sum, load) => sum + Math.hypot(...load.force), 0) || 1;
  const numbers = [...new Set(fixtures.loads.map(({ loadCase }) => loadCase))].sort((a, b) => a - b);
  const cases = (numbers.length > 0 ? numbers : [1]).map((number) => {
    const forces = new Float64Array(free.length);
    for (const load of fixtures.loads.filter(({ loadCase }) => loadCase === number)) {
      for (const [node, share] of load.fractions)
        for (const [axis, part] of load.force.entries()) forces[words * node + axis] += (share * part) / force;
    }
    return { number, forces: Float32Array.from(forces, (part, at) => part * free[at]) };
  });
  const isIdle = cases.every(({ forces }) => forces.every((part) => part === 0));

  const { young, density } = materialOf(params);
  const depth = dimensions === 2 ? params.thickness : unit;
  const volumeOf = (fractions: Float32Array): number =>
    fractions.reduce((sum, share, element) => sum + share * volumes[element], 0);
  return {
    ...part,
    ...fixtures,
    layout,
    free,
    cases,
    roomVolume: volumeOf(part.room),
    keptVolume: volumeOf(part.kept),
    scale: {
      force,
      displacement: force / (young * depth),
      stress: force / (depth * unit),
      volume: unit ** dimensions,
      mass: density * depth * unit ** 2,
    },
    lacks:
      lackOf(layout, part.room, fixtures) ??
      (isIdle
        ? 'shapes: the loads cancel or act only on supports, so the part bears nothing. Move a load away from them.'
        : undefined),
  };
}

/** The indices of the load cases that a parameter picks: the one of its number, or with 0 all. */
export function casesNumbered({ cases }: Problem, number: number, parameter: string): number[] {
  const picked = [...cases.keys()].filter((index) => number === 0 || cases[index].number === number);
  if (picked.length > 0) return picked;
  throw new InputError(
    `params.${parameter}: no load is in case ${number}. Use ${cases.map((each) => each.number).join(', ')}, or 0 for all.`,
  );
}

/** Says why a volume fraction cannot be met, if it cannot. */
export function lackOfVolume({ keptVolume, roomVolume }: Problem, fraction: number): string | undefined {
  const least = keptVolume / (roomVolume || 1);
  if (fraction >= least) return undefined;
  return `params.volumeFraction: ${rounded(least)} of the part is kept solid, which is more than the ${fraction} allowed. Raise it, or keep less.`;
}
