import { createField, type Field, onGrid, product, readField } from '../../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../../gpu/core/pass.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../../../gpu/ops/level-set/band.ts';
import { triangleCount } from '../../../../../gpu/ops/surface/surface.ts';
import { createThreshold } from '../../../../../gpu/ops/threshold/search.ts';
import drawnShader from '../../../../../shaders/models/curvature/nufft-mbo/space/drawn.wgsl';
import resampleShader from '../../../../../shaders/models/curvature/nufft-mbo/space/resample.wgsl';
import { pointsOf, volumeOf } from '../../../../geometry/meshes.ts';
import { boundsOf } from '../../../../geometry/polygons.ts';
import type { Bounds } from '../../../../geometry/types.ts';
import { AXES } from '../../../../scene/scene.ts';
import { boundsOfSolids } from '../../../../scene/shapes/solids.ts';
import { Saved } from '../../../../scene/state.ts';
import type { BuildContext } from '../../../core/run.ts';
import { paintLevelSet } from '../../../shared/paint.ts';
import { type NufftMboParams, reachOf } from '../front.ts';
import { type Box, boxAround, gridOfBox, mostNodes } from './box.ts';
import { createShell, cutOf, meshOfShell, readShell, TRIANGLE_WORDS } from './shell.ts';

/** The whole state of a run, on the CPU. */
export interface Front {
  readonly box: Box;
  readonly triangles: Uint32Array;
  /** The same surface as a level set on the nodes, which can be painted on. */
  readonly levelSet: Float32Array;
  readonly level: number;
  /** The volume to keep, once it is known. */
  readonly volume?: number;
}

type Context = BuildContext<NufftMboParams>;

/** Up to this many nodes, a drawing is sampled twice as finely as they are spaced, which keeps its edges sharper. */
const REFINED_UP_TO = 96 ** 3;

/** The front to start from: the saved one as it is, or else what is left after painting, in a box planned for it. */
export async function startingFront(context: Context): Promise<Front> {
  const { domain, params, saved, drawing } = context;
  const before = saved && restore(context, saved);
  if (before && context.resumed) return before;

  const added = boundsOfSolids(await drawing.solids('region'));
  const outline = before ? pointsOf(meshOfShell(before.triangles, before.box)) : [];
  const corners = [...outline, ...(added ? [added.min, added.max] : [])];
  let front = await paint(context, boundsOf(corners.length > 0 ? corners : [domain.min]), before);
  if (params.preserveVolume || params.level < 0.5) {
    // How far it can grow is known only now.
    const mesh = meshOfShell(front.triangles, front.box);
    front = await paint(context, reachOf(context, pointsOf(mesh), volumeOf(mesh)), before);
  }
  return {
    ...front,
    level: params.preserveVolume ? (before?.level ?? 0.5) : params.level,
    volume: params.preserveVolume && drawing.shapes.length === 0 ? before?.volume : undefined,
  };
}

function paint(
  { scope: { gpu }, params, drawing }: Context,
  reach: Bounds,
  before?: Front,
): Promise<Omit<Front, 'level'>> {
  const box = boxAround(gpu, reach, params.dt);
  const refinement = product(box.nodes) <= REFINED_UP_TO ? 2 : 1;
  return withScope(gpu, async (scope) => {
    const grid = gridOfBox(box, refinement);
    const drawn = createField(scope, 'level set', grid, new Float32Array(product(grid.cells)).fill(BAND_WIDTH));
    if (before)
      await scope.run([resample(createField(scope, 'level set', gridOfBox(before.box), before.levelSet), drawn)]);
    await paintLevelSet(gpu, drawn, await drawing.ink('region'));

    const cut = cutOf(box, interpolant(drawn), createThreshold(scope, 0), refinement, refinement);
    const shell = createShell(scope, cut, await triangleCount(scope, cut));
    await scope.run(shell.trace);
    const levelSet = createField(scope, 'level set', gridOfBox(box));
    return {
      box,
      triangles: await readShell(shell),
      levelSet: await readField(scope, { ...levelSet, refresh: [resample(drawn, levelSet)] }),
    };
  });
}

function interpolant({ grid, buffer }: Field): Snippet {
  return { shaders: [drawnShader], bind: { drawn: { cells: grid.cells }, drawnLevels: buffer } };
}

function resample(from: Field, { grid, buffer: levelSet }: Field): Pass {
  const [side] = from.grid.spacing;
  const first = grid.min.map(
    (low, axis) => (low + grid.spacing[axis] / 2 - from.grid.min[axis]) / side - from.grid.cells[axis] / 2 - 0.5,
  );
  const own = {
    shaders: [resampleShader],
    constants: { REFINEMENT: 1 },
    bind: { levelSet, carry: { first, step: grid.spacing[0] / side } },
  };
  return {
    ...combine(onGrid(grid), interpolant(from), own),
    label: 'paint',
    kernel: 'resampleCell',
    over: product(grid.cells),
  };
}

export function save({ box: { nodes, center, spacing }, triangles, levelSet, level, volume }: Front): Saved {
  const box = AXES.flatMap((name, axis) => [
    [`nodes${name.toUpperCase()}`, nodes[axis]],
    [`center${name.toUpperCase()}`, center[axis]],
  ]);
  return new Saved(
    { ...Object.fromEntries(box), spacing, level, ...(volume !== undefined && { volume }) },
    { triangles, levels: levelSet },
  );
}

function restore({ scope }: Context, saved: Saved): Front {
  let room = mostNodes(scope.gpu);
  const nodes = [...'XYZ'].map((name) => {
    const count = saved.value(`nodes${name}`, (value) => value > 0 && value % 8 === 0 && value <= room);
    room /= count;
    return count;
  });
  const isInBox = (words: Uint32Array): boolean =>
    words.length % TRIANGLE_WORDS === 0 &&
    new Float32Array(words.buffer, words.byteOffset, words.length).every(
      (value, index) => index % 4 === 3 || Math.abs(value) <= nodes[index % 4],
    );
  return {
    box: {
      nodes,
      spacing: saved.value('spacing', (value) => value > 0),
      center: [...'XYZ'].map((name) => saved.value(`center${name}`)),
    },
    triangles: saved.words('triangles', isInBox),
    levelSet: saved.floats('levels', product(nodes)),
    level: saved.value('level', (value) => value > 0 && value < 1),
    volume: 'volume' in saved.values ? saved.value('volume', (value) => value >= 0) : undefined,
  };
}
