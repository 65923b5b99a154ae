import { createField, type Field, product, readField } from '../../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../../gpu/core/pass.ts';
import { reduce } from '../../../../../gpu/ops/basic/reduce.ts';
import { expand } from '../../../../../gpu/ops/basic/scan.ts';
import { isosurfaceOfFractions } from '../../../../../gpu/ops/contour/contour.ts';
import { label } from '../../../../../gpu/ops/contour/label.ts';
import { createThreshold, readThreshold, searchThreshold } from '../../../../../gpu/ops/threshold/search.ts';
import keepShader from '../../../../../shaders/models/curvature/nufft-mbo/space/keep.wgsl';
import volumeShader from '../../../../../shaders/models/curvature/nufft-mbo/space/volume.wgsl';
import { pointsOf } from '../../../../geometry/meshes.ts';
import type { FlatRun } from '../../../core/flat-run.ts';
import type { BuildContext } from '../../../core/run.ts';
import { FAULT_CODES, FAULTS } from '../faults.ts';
import type { NufftMboParams } from '../front.ts';
import { gridOfBox, RIM, SPACING } from './box.ts';
import { save, startingFront } from './front.ts';
import { spaceHeat } from './heat.ts';
import { createShell, cutOf, meshOfShell, readShell, TRIANGLE_WORDS } from './shell.ts';

/** Nodes to the side of a marching cube. Its curved triangles are then about sqrt(dt) across. */
const STRIDE = 2;

export async function build(context: BuildContext<NufftMboParams>): Promise<FlatRun> {
  const { scope, params, progress } = context;
  const front = await startingFront(context);
  const { box } = front;
  const grid = gridOfBox(box);
  const nodes = product(box.nodes);
  // Features are at least two cubes wide after a step, so no front needs a triangle for every cube.
  const capacity = Math.max(nodes / STRIDE ** 3, front.triangles.length / TRIANGLE_WORDS + 1);
  const heat = spaceHeat(scope, box, 3 * capacity);
  const level = createThreshold(scope, front.level);
  const shell = createShell(scope, cutOf(box, heat.snippet, level, STRIDE), capacity, front.triangles);
  const levelSet = createField(scope, 'level set', grid, front.levelSet);

  const keeping = (bind: Pass['bind']): Snippet => ({
    shaders: [keepShader],
    constants: { ...FAULT_CODES, NODES_PER_HEAT: Math.sqrt(4 * Math.PI) / SPACING },
    bind: { triangles: shell.buffer, nodes: heat.fine.nodes, levelSet: levelSet.buffer, level, ...bind },
  });
  const shown = (name: string, kernel: string, before: Pass[] = []): Field => {
    const field = createField(scope, name, grid);
    return {
      ...field,
      refresh: [...before, { ...keeping({ shown: field.buffer }), label: 'sample', kernel, over: nodes }],
    };
  };
  const feeding = combine(heat.sources, { shaders: [], bind: { triangles: shell.buffer } });
  const heatStep = [
    expand(scope, shell.list, 3, 'sources', heat.count).update,
    { ...feeding, label: 'sources', kernel: 'sourcesOfTriangle', over: shell.list },
    ...heat.solve,
  ];

  const phase = shown('phase field', 'showShare');
  const sums = scope.buffer('volume and area', 16);
  const count = scope.buffer('bodies', 16);
  const measuring = [
    ...reduce(scope, { label: 'volume', terms: keeping({}), over: shell.list, result: sums }),
    ...(phase.refresh ?? []),
    ...label(scope, isosurfaceOfFractions(phase, false), scope.scratch(0, 4 * nodes), count),
  ];
  const measure = async () => {
    (await scope.compile(measuring)).submit();
    const [[volume, area], [bodies]] = await Promise.all([sums.readFloats(2), count.readFloats(1)]);
    return {
      volume: volume * box.spacing ** 3,
      perimeter: area * box.spacing ** 2,
      bodies,
      level: await readThreshold(level),
    };
  };

  const volume = params.preserveVolume ? (front.volume ?? (await measure()).volume) : undefined;
  const terms = combine(heat.snippet, { shaders: [volumeShader], bind: { triangles: shell.buffer } });
  const limits = { reach: box.nodes.map((along) => along / 2 - RIM), triangles: capacity };
  const surface = async () => meshOfShell(await readShell(shell), box);
  return {
    step: [
      ...heatStep,
      ...(volume === undefined
        ? shell.trace
        : searchThreshold(scope, {
            threshold: level,
            volume: volume / box.spacing ** 3,
            trial: shell.trace,
            terms,
            over: shell.list,
          })),
      { ...keeping({}), label: 'sample', kernel: 'keepLevel', over: nodes },
      { ...keeping({ progress, limits }), label: 'guard', kernel: 'guardTriangle', over: shell.list },
    ],
    empty: front.triangles.length === 0,
    faults: FAULTS,
    region: phase,
    fields: { phase, heat: shown('heat field', 'showHeat', heatStep) },
    measure,
    surface,
    marks: { nodes: async () => ({ dots: pointsOf(await surface()) }) },
    save: async () =>
      save({
        box,
        volume,
        triangles: await readShell(shell),
        levelSet: await readField(scope, levelSet),
        level: await readThreshold(level),
      }),
  };
}
