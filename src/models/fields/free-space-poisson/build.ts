import { createField, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { potentialSolver } from '../../../../gpu/ops/free-space/potential.ts';
import { roundInterval } from '../../../../gpu/ops/picture/picture.ts';
import densityShader from '../../../../shaders/models/fields/free-space-poisson/density.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { type Coefficient, coefficient, placesOn } from '../../../scene/coefficient.ts';
import { AXES, gridOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import type { ShownField } from '../../core/viewing.ts';
import { paintAttribute } from '../../shared/paint.ts';
import { observeRegion } from '../../shared/region.ts';
import { extremesOf, isolinesOf, roundRange, solvedAtOnce } from '../family.ts';

export type PotentialParams = { density: Coefficient; gradient: boolean };

/** Shares of the largest typed density: the most on a side of the box, and in the finest wave. */
const ON_SIDES = 1e-3;
const RIPPLE = 0.1;

export async function build(context: BuildContext<PotentialParams>): Promise<FlatRun> {
  const { scope, domain, params, drawn } = context;
  const grid = gridOf(domain);
  const over = product(grid.cells);
  const solve = potentialSolver(scope, grid);
  const density = createField(scope, 'density', grid);
  const fractions = createField(scope, 'shares', grid);
  const potential = createField(scope, 'potential', grid);
  const strength = createField(scope, 'strength', grid);
  const slopes = params.gradient ? grid.cells.map(() => createField(scope, 'slope', grid)) : [];
  const coats = scope.buffer('charges', 8 * over);
  const survey = scope.buffer('survey', 16);
  const totals = scope.buffer('totals', 16);
  await paintAttribute(scope.gpu, grid, coats, drawn, 'region', ({ charge = 1 }) => charge);
  const bind = {
    coats,
    density: density.buffer,
    fractions: fractions.buffer,
    potential: potential.buffer,
    strength: strength.buffer,
  };
  const snippet = (constants: Snippet['constants'] = {}, more: Pass['bind'] = {}): Snippet =>
    combine(onGrid(grid), placesOn(grid), coefficient(scope, 'typedDensity', params.density), {
      shaders: [densityShader],
      constants: { SURVEYS: false, FIRST: false, ...constants },
      bind: { ...bind, ...more },
    });
  await scope.run([
    passesOf(snippet(), 'density')('fillCell', over),
    ...reduce(scope, {
      label: 'density',
      terms: reached(snippet({ SURVEYS: true }), 'term'),
      over,
      result: survey,
      operation: 'max',
    }),
    ...solve(density.buffer, potential.buffer),
    ...reduce(scope, { label: 'energy', terms: reached(snippet(), 'term'), over, result: totals }),
    ...slopes.flatMap(({ buffer: slope }, axis) => [
      ...solve(density.buffer, slope, axis),
      passesOf(snippet({ FIRST: axis === 0 }, { slope }), 'strength')('addSlope', over),
    ]),
  ]);
  const [largest, onSides, ripple, fault] = await survey.readFloats(4);
  if (fault !== 0)
    throw new InputError(
      'params.density: somewhere it is not a finite number. Mend the formula there, as with max or if.',
    );

  const named = {
    potential,
    density,
    ...(params.gradient && { strength }),
    ...Object.fromEntries(slopes.map((slope, axis) => [`slope${AXES[axis].toUpperCase()}`, slope])),
  };
  const fields: Record<string, ShownField> = {};
  for (const [name, field] of Object.entries(named))
    fields[name] = { ...field, range: roundRange(await extremesOf(scope.gpu, field)) };
  const [low, high] = await extremesOf(scope.gpu, potential);
  const more = async () => {
    const [charge, energy] = (await totals.readFloats(2)).map((sum) => sum * product(grid.spacing));
    return { energy, charge, peakPotential: high > -low ? high : low };
  };
  const isolines = { field: potential, interval: roundInterval((high - low || 1) / 16) };
  return {
    ...solvedAtOnce(context),
    ...observeRegion(scope, isosurfaceOfFractions(fractions, true), { terms: valuesOf(fractions.buffer) }, more),
    region: fractions,
    fields,
    lacks: low === 0 && high === 0 ? 'shapes: there is no charge. Draw a body, or type a density.' : undefined,
    ...(grid.cells.length === 2 && { layers: ({ line, lineWidth }) => [isolinesOf(isolines, line, lineWidth)] }),
    warnings: async () => [
      ...(onSides > ON_SIDES * largest
        ? [
            {
              message:
                'The typed density does not vanish at the sides of the box, and what lies beyond them is left out. Enlarge the box.',
            },
          ]
        : []),
      ...(ripple > RIPPLE * largest
        ? [
            {
              message:
                'The typed density changes too quickly for this grid, so the potential is only rough. Use more cells.',
            },
          ]
        : []),
    ],
  };
}
