import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, gated, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { diffuseSpectrally } from '../../../../gpu/ops/diffusion/diffuse.ts';
import { createThreshold, readThreshold, searchThreshold } from '../../../../gpu/ops/threshold/search.ts';
import { applyThreshold } from '../../../../gpu/ops/threshold/threshold.ts';
import gatherShader from '../../../../shaders/models/curvature/matrix-mbo/gather.wgsl';
import projectShader from '../../../../shaders/models/curvature/matrix-mbo/project.wgsl';
import wallsShader from '../../../../shaders/models/curvature/matrix-mbo/walls.wgsl';
import { rounded } from '../../../messages/wording.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { type Carrier, carrierOf, placeIn } from './carrier.ts';
import { observe } from './observe.ts';
import { pictureOf } from './picture.ts';
import { type MatrixParams, savedOf, startOf } from './start.ts';

export async function build(context: BuildContext<MatrixParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, drawn, progress, resumed } = context;
  const { dt, size, preserveVolume } = params;
  const carrier = await carrierOf(scope.gpu, domain, drawn, dt);
  const { grid, surface, unit } = carrier;
  const cells = product(grid.cells);
  const over = carrier.cells.length;
  const matrices = (label: string): Field => ({ grid, buffer: scope.buffer(label, 4 * size * size * cells) });
  const [entries, heat, spline] = ['matrix field', 'heat field', 'spline of the heat'].map(matrices);
  const fractions = createField(scope, 'shares', grid);
  const scores = createField(scope, 'scores', grid);
  const widths = createField(scope, 'widths', grid);
  const start = await startOf(context, carrier);
  entries.buffer.write(start.entries);
  fractions.buffer.write(start.fractions);

  const keepsSaved = preserveVolume && drawing.shapes.length === 0 && saved?.values.volume !== undefined;
  const kept = keepsSaved
    ? saved.value('volume', (value) => value >= 0)
    : unit * start.fractions.reduce((sum, share, cell) => sum + share * carrier.weights[cell], 0);
  const volume = preserveVolume
    ? Math.min(
        kept / unit,
        carrier.weights.reduce((a, b) => a + b),
      )
    : undefined;
  const level = createThreshold(scope, keepsSaved ? saved.value('level', (value) => value > 0 && value < 1) : 0.5);
  const settled = resumed && saved?.value('running') === 0;
  const course = scope.buffer('course', Uint32Array.of(Number(!settled), 0));
  const weights = scope.buffer('weights', carrier.weights);
  const buffers = {
    entries: entries.buffer,
    heat: heat.buffer,
    fractions: fractions.buffer,
    scores: scores.buffer,
    widths: widths.buffer,
  };
  const nodes: Snippet = combine(onGrid(grid), {
    shaders: [],
    constants: { SIZE: size, ON_SURFACE: surface !== undefined },
    bind: { ...buffers, nodes: nodeTable(scope, carrier), weights, level, course, progress },
  });
  const projecting = combine(nodes, { shaders: [projectShader], bind: {} });
  const walls = combine(nodes, { shaders: [wallsShader], bind: {} });
  const pass = (snippet: Snippet, label: string, kernel: string): Pass => passesOf(snippet, label)(kernel, over);

  const gathering = combine(nodes, {
    shaders: [gatherShader],
    bind: { coefficients: spline.buffer, gathered: heat.buffer },
  });
  const diffusion = [
    ...diffuseSpectrally(scope, entries, surface ? spline : heat, dt, {
      batch: size * size,
      asSpline: surface !== undefined,
    }),
    ...(surface ? [pass(gathering, 'gather', 'gatherNode')] : []),
  ];
  const scoring = pass(projecting, 'project', 'scoreNode');
  const choice =
    params.threshold === 'binary'
      ? applyThreshold(scope, scores, fractions, { threshold: level, rampWidth: 0, volume, weights, progress })
      : [
          pass(walls, 'threshold', 'measureNode'),
          ...(volume === undefined
            ? []
            : searchThreshold(scope, { threshold: level, volume, trial: [], terms: reached(walls, 'term'), over })),
          pass(walls, 'threshold', 'shareNode'),
        ];
  const state = { carrier, params, nodes, fractions, diffusion, scoring, energy: reached(projecting, 'term') };
  const observer = observe(scope, state);
  const warnings = warningsOf(carrier, dt, drawn.withRole('surface').length > 0);
  return {
    step: gated(course, [
      ...diffusion,
      scoring,
      ...choice,
      pass(projecting, 'project', 'projectNode'),
      passesOf(projecting, 'project')('judgeStep', 1),
    ]),
    empty: false,
    settled,
    ...observer,
    ...(await pictureOf(context, state, observer.region)),
    warnings: async () => warnings,
    async save() {
      const frames = {
        entries: await entries.buffer.readFloats(size * size * cells),
        fractions: await fractions.buffer.readFloats(cells),
      };
      const [running] = await course.readIntegers(1);
      return savedOf(carrier, params, frames, {
        running,
        ...(preserveVolume && { volume: kept, level: await readThreshold(level) }),
      });
    },
  };
}

/** The `nodes` of nodes.wgsl. The box needs none. */
function nodeTable(scope: Scope, { grid, cells, pointOf, surface }: Carrier): DeviceBuffer {
  const words = new Uint32Array(surface ? 4 * cells.length : 4);
  const floats = new Float32Array(words.buffer);
  for (const [node, cell] of surface ? cells.entries() : []) {
    floats.set(
      placeIn(grid, pointOf(node)).map((at) => at - 0.5),
      4 * node,
    );
    words[4 * node + 3] = cell;
  }
  return scope.buffer('closest points', words);
}

function warningsOf({ surface }: Carrier, dt: number, isDrawn: boolean): Warning[] {
  if (!surface)
    return isDrawn
      ? [{ message: 'The surface is left out: it must be a solid that is at least two cells thick, in a 3D domain.' }]
      : [];
  if (surface.reach >= 2 * Math.sqrt(dt)) return [];
  const shorter = rounded(0.9 * (surface.reach / 2) ** 2, 2);
  return [
    {
      message: `The surface has a bend or a gap of radius ${rounded(surface.reach, 2)}, across which one step mixes the field. Round it off, or shorten the step.`,
      fix: { label: `Use ${shorter}`, params: { dt: shorter } },
    },
  ];
}
