import {
  createField,
  type Field,
  type Grid,
  inCellUnits,
  inSpace,
  onGrid,
  product,
} from '../../../../gpu/core/grid.ts';
import { combine, type Pass, repeated, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { iterate } from '../../../../gpu/ops/basic/iterate.ts';
import { BAND_WIDTH, Band } from '../../../../gpu/ops/level-set/band.ts';
import { type Metric, redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import bregmanShader from '../../../../shaders/models/curvature/crystalline/bregman.wgsl';
import distanceShader from '../../../../shaders/models/curvature/crystalline/distance.wgsl';
import refineShader from '../../../../shaders/models/curvature/crystalline/refine.wgsl';
import { dot, scaled } from '../../../geometry/vectors.ts';
import { cellSize, gridOf, sizeOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { observeLevels } from '../../shared/front.ts';
import { paintFractions, paintLevelSet } from '../../shared/paint.ts';
import { type Anisotropy, bindWulff, drawnWulff, normalsOf, WULFF_SHAPES, type Wulff } from './wulff.ts';

export type CrystallineParams = {
  dt: number;
  anisotropy: Anisotropy;
  mobility: 'energy' | 'isotropic';
  axialMobility: number;
  forcing: number;
  elements: 'auto' | 'differences' | 'simplices';
  solverLimit: number;
};

/** Iterations between two tests of convergence. */
const BATCH = 8;
/** The `C` of bregman.wgsl. */
const SPLITTING = 2;
/** The most cells along a side of the picture. */
const PICTURE_CELLS = 400;

export async function build(context: BuildContext<CrystallineParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, drawn, progress } = context;
  const { dt, anisotropy, elements } = params;
  const grid = gridOf(domain);
  const dimensions = grid.cells.length;
  const nodes = product(grid.cells);
  const h = cellSize(domain);
  const given = await drawnWulff(drawn, dimensions);
  const wulff = anisotropy === 'drawn' ? (given.wulff ?? WULFF_SHAPES.cubic) : WULFF_SHAPES[anisotropy];
  // For the cube both have one energy, and differences are the cheaper.
  const isFem = elements === 'simplices' || (elements === 'auto' && anisotropy !== 'cubic');
  const simplices = isFem ? [2, 6][dimensions - 2] : 1;

  const levelSet = createField(
    scope,
    'level set',
    grid,
    saved?.floats('levels', nodes) ?? new Float32Array(nodes).fill(BAND_WIDTH),
  );
  const goesOn = drawing.shapes.length === 0 && saved?.value('simplices') === simplices;
  const lengths = {
    targets: nodes,
    multipliers: simplices * dimensions * nodes,
    fluxes: simplices * dimensions * nodes,
  };
  const [targets, multipliers, fluxes] = Object.entries(lengths).map(([name, length]) =>
    scope.buffer(name, goesOn ? saved.floats(name, length) : 4 * length),
  );
  await paintLevelSet(scope.gpu, levelSet, await drawing.ink('region'));
  const start = await levelSet.buffer.readFloats(nodes);
  if (!goesOn) targets.write(start);

  const shape = combine(onGrid(inCellUnits(grid)), bindWulff(wulff, anisotropy));
  const arrays = {
    levelSet: levelSet.buffer,
    targets,
    multipliers,
    fluxes,
    changes: scope.buffer('changes', 4 * nodes),
    progress,
  };
  const scheme = (colour: number): Snippet =>
    combine(shape, {
      shaders: [bregmanShader],
      constants: { FEM: isFem, SIMPLICES: simplices },
      bind: { ...arrays, scheme: { q: dt / (SPLITTING * h ** 2), push: (dt * params.forcing) / h, colour } },
    });
  const pass = (label: string, kernel: string, over = nodes, colour = 0): Pass => ({
    ...scheme(colour),
    label,
    kernel,
    over,
  });
  const half = Math.ceil(grid.cells[0] / 2) * (nodes / grid.cells[0]);
  const iteration = [
    pass('relax', 'relaxNode', half, 0),
    pass('relax', 'relaxNode', half, 1),
    pass('project', 'projectNode'),
  ];
  // The paper's bound on the norm of the change, for a box of side 1.
  const side = sizeOf(domain) / h;
  const tolerance = (side * (dimensions === 2 ? 1e-5 : 1e-4 * Math.sqrt(side))) ** 2;
  const convergence = {
    label: 'converge',
    terms: scheme(0),
    over: nodes,
    tolerance,
    limit: Math.ceil(params.solverLimit / BATCH),
  };
  const tally = saved && { rounds: saved.value('rounds'), shortfalls: context.resumed ? saved.value('shortfalls') : 0 };
  const solve = iterate(scope, repeated(BATCH, iteration), convergence, tally);
  const work = [0, 1].map(() => scope.buffer('distances', 4 * nodes));

  const observer = observeLevels(scope, dimensions === 2 ? refined(scope, levelSet) : levelSet, async () => ({
    solverSteps: BATCH * (await solve.tally()).rounds,
  }));
  const pattern = given.wulff && createField(scope, 'Wulff shape', grid);
  if (pattern) await paintFractions(scope.gpu, pattern, await drawn.ink('wulff'));
  return {
    step: [
      pass('start', 'keepChange'),
      ...redistance(new Band(scope, grid), levelSet.buffer, work, metricOf(scope, grid, wulff, params)),
      pass('start', 'beginSolve'),
      ...solve.tasks,
      pass('start', 'surveyNode'),
    ],
    lacks:
      anisotropy === 'drawn' && !given.wulff
        ? 'shapes: there is no Wulff shape. Draw a convex one with the role "wulff".'
        : undefined,
    empty: start.every((level) => level >= 0),
    isFaceted: anisotropy !== 'isotropic',
    ...observer,
    scenery: pattern && { medium: pattern },
    fields: { phase: observer.region, level: { ...levelSet, range: [-BAND_WIDTH, BAND_WIDTH] } },
    warnings: async () => [
      ...given.warnings,
      ...warningsOf(params, given.wulff !== undefined, (await solve.tally()).shortfalls),
    ],
    async save() {
      const read = Object.entries({ levelSet: nodes, ...lengths }).map(async ([name, length]) => [
        name === 'levelSet' ? 'levels' : name,
        await arrays[name as keyof typeof arrays].readFloats(length),
      ]);
      return new Saved({ simplices, ...(await solve.tally()) }, Object.fromEntries(await Promise.all(read)));
    },
  };
}

/** The distance sets the mobility. A round one is swept as the shared redistancing does. */
function metricOf(
  scope: Scope,
  grid: Grid,
  wulff: Wulff,
  { anisotropy, mobility, axialMobility }: CrystallineParams,
): Metric {
  const isRound = mobility === 'isotropic' || anisotropy === 'isotropic';
  const dimensions = grid.cells.length;
  const spacing = inSpace(inCellUnits(grid).spacing, 0);
  const normals = normalsOf(wulff);
  const timeOver = (offset: number[]): number =>
    Math.max(Math.abs(offset[2]) / axialMobility, ...normals.map((normal) => dot(normal, offset)));
  const times = Array.from({ length: 3 ** dimensions }, (_, neighbour) => {
    const offset = spacing.map((side, axis) => side * ((Math.floor(neighbour / 3 ** axis) % 3) - 1));
    return [timeOver(scaled(offset, -1)), timeOver(offset)];
  });
  const snippet = combine(bindWulff(wulff, anisotropy), {
    shaders: [distanceShader],
    constants: { ROUND_MOBILITY: isRound, NEIGHBOURS: times.length },
    bind: {
      mobility: { axial: axialMobility },
      lengths: scope.buffer('lengths of offsets', Float32Array.from(times.flat())),
    },
  });
  const sweeps =
    2 * Math.ceil((3 * Math.max(1, dimensions === 3 ? axialMobility : 1)) / Math.min(...inCellUnits(grid).spacing));
  return { snippet, seed: 'seedBySimplices', ...(!isRound && { sweep: 'sweepByNeighbours', sweeps }) };
}

function refined(scope: Scope, levelSet: Field): Field {
  const { grid } = levelSet;
  const fineness = Math.min(4, Math.floor(PICTURE_CELLS / Math.max(...grid.cells)));
  if (fineness < 2) return levelSet;
  const fine = createField(scope, 'refined level set', {
    ...grid,
    cells: scaled(grid.cells, fineness),
    spacing: scaled(grid.spacing, 1 / fineness),
  });
  const refining = combine(onGrid(grid), {
    shaders: [refineShader],
    constants: { FINENESS: fineness },
    bind: { levelSet: levelSet.buffer, refined: fine.buffer },
  });
  return {
    ...fine,
    refresh: [{ ...refining, label: 'picture', kernel: 'refineCell', over: product(fine.grid.cells) }],
  };
}

function warningsOf({ anisotropy, solverLimit }: CrystallineParams, isDrawn: boolean, shortfalls: number): Warning[] {
  const unused = {
    message: 'A Wulff shape is drawn, but another anisotropy is chosen.',
    fix: { label: 'Use the drawn one', params: { anisotropy: 'drawn' } },
  };
  const limit = Math.min(10_000, 4 * solverLimit);
  const capped = {
    message: `${shortfalls} of the steps stopped at the solver's limit, which leaves facets bowed.`,
    fix: { label: `Allow ${limit} iterations`, params: { solverLimit: limit } },
  };
  return [...(isDrawn && anisotropy !== 'drawn' ? [unused] : []), ...(shortfalls > 0 ? [capped] : [])];
}
