import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField } from '../../../../gpu/core/grid.ts';
import { gated, type Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { diffuseSpectrally } from '../../../../gpu/ops/diffusion/diffuse.ts';
import { createThreshold, searchThreshold } from '../../../../gpu/ops/threshold/search.ts';
import { applyThreshold, type ThresholdRule } from '../../../../gpu/ops/threshold/threshold.ts';
import gatherShader from '../../../../shaders/models/curvature/matrix-mbo/gather.wgsl';
import projectShader from '../../../../shaders/models/curvature/matrix-mbo/project.wgsl';
import wallsShader from '../../../../shaders/models/curvature/matrix-mbo/walls.wgsl';
import { rounded } from '../../../messages/wording.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { runningGate, searchedThreshold } from '../../core/state/operators.ts';
import { scalar } from '../../core/state/variables.ts';
import { visibleRegion } from '../../shared/threshold-dynamics.ts';
import { createMatrixField, type MatrixField } from './field.ts';
import { observe } from './measure.ts';
import type { MatrixParams } from './params.ts';
import { type Support, supportOf } from './support.ts';
import { fieldsOf, pictureOf } from './view.ts';

/**
 * Threshold dynamics for a field A of orthogonal n by n matrices (Osting and Wang, 2020). A step is
 *
 *     B = G * A                 diffuse each entry: G is the heat kernel of the time dt
 *     gain = <R - Q, B>         R is the rotation that is nearest to B, and Q is the nearest reflection
 *     f = S(gain - λ)           threshold: f is 1 where the rotation is taken, and 0 where the reflection is
 *     A = f R + (1 - f) Q       project
 *
 * <X, Y> is the Frobenius inner product, and S is the plain step or a linear ramp one cell wide.
 * With λ = 0, A is the orthogonal matrix that is nearest to B. Otherwise λ is solved for, so that the volume of the
 * rotations is kept. On a surface, B is diffused in a band round it, and read at each node's closest point.
 */
export async function build(context: BuildContext<MatrixParams>): Promise<Run> {
  const { scope, domain, params, state, drawn, progress } = context;
  const support = await supportOf(scope.gpu, domain, drawn, params.dt);
  const field = await createMatrixField(context, support);
  const { running } = state.declare({ running: runningGate() });
  const nodeCount = support.cells.length;

  const projection = kernelsOf(projectShader, {
    label: 'project',
    uses: [field.nodes],
    bind: {
      entries: field.entries.buffer,
      heat: field.heat.buffer,
      scores: field.scores.buffer,
      fractions: field.fractions.buffer,
      running: running.gate,
      hasMoved: scope.buffer('has moved', 4),
      progress,
    },
  });
  const diffuse = diffusionOf(scope, field, params);
  const score = projection.scoreNode(nodeCount);
  const rule = thresholdRuleOf(context, field);
  const threshold =
    params.threshold === 'binary'
      ? applyThreshold(scope, field.scores, field.fractions, { ...rule, weights: field.weights })
      : subcellThreshold(scope, field, rule);
  const step = [...diffuse, score, ...threshold, projection.projectNode(nodeCount), projection.judgeStep(1)];

  const smoothed = createField(scope, 'smoothed fractions', support.grid);
  const region = visibleRegion(scope, field.fractions, smoothed, { isBinary: params.threshold === 'binary' });
  const { measure, exporting } = observe(scope, field, region, { params, diffuse });
  const warnings = warningsOf(support, params.dt, { isSurfaceDrawn: drawn.withRole('surface').length > 0 });
  return {
    stepping: { step: gated(running.gate, step), settled: running.wasShut },
    measuring: { measure, warnings: async () => warnings },
    viewing: {
      fields: fieldsOf(scope, field, params.size, [...diffuse, score]),
      ...(await pictureOf(context, field, region)),
    },
    exporting,
  };
}

function diffusionOf(scope: Scope, field: MatrixField, { dt, size }: MatrixParams): Pass[] {
  const { support, entries, heat, nodes } = field;
  const batch = size * size;
  if (!support.surface) return diffuseSpectrally(scope, entries, heat, dt, { batch, asSpline: false });
  const spline = { grid: support.grid, buffer: scope.buffer('spline of the heat', heat.buffer.bytes) };
  const gather = kernelsOf(gatherShader, {
    label: 'gather',
    uses: [nodes],
    bind: { coefficients: spline.buffer, gathered: heat.buffer },
  });
  return [
    ...diffuseSpectrally(scope, entries, spline, dt, { batch, asSpline: true }),
    gather.gatherNode(support.cells.length),
  ];
}

/** The threshold applies to the scores of project.wgsl, in which a gain of 0 is 1/2. */
function thresholdRuleOf(context: BuildContext<MatrixParams>, field: MatrixField): ThresholdRule {
  const { scope, params, state, progress } = context;
  if (!params.preserveVolume) return { threshold: createThreshold(scope, 0.5), rampWidth: 0, progress };
  const kept = { lasts: 'untilPainted', isOptional: true } as const;
  const { volume, threshold } = state.declare({
    volume: scalar(field.paintedVolume, { ...kept, atLeast: 0 }),
    threshold: searchedThreshold(0.5, { ...kept, storedAs: 'level' }),
  });
  const { weights, unit } = field.support;
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  return { threshold, rampWidth: 0, volume: Math.min(volume.value / unit, totalWeight), progress };
}

/** Thresholds with a ramp one cell wide, so that a wall keeps its place within a cell. */
function subcellThreshold(scope: Scope, field: MatrixField, { threshold, volume }: ThresholdRule): Pass[] {
  const { support, nodes, scores, fractions, weights } = field;
  const over = support.cells.length;
  const widths = createField(scope, 'ramp widths', support.grid);
  const bind = { threshold, weights, scores: scores.buffer, widths: widths.buffer, fractions: fractions.buffer };
  const walls = kernelsOf(wallsShader, { label: 'threshold', uses: [nodes], bind });
  const terms = snippetOf(wallsShader, { functions: ['term'], uses: [nodes], bind });
  const search = volume === undefined ? [] : searchThreshold(scope, { threshold, volume, terms, over });
  return [walls.findRampWidth(over), ...search, walls.findFraction(over)];
}

function warningsOf({ surface }: Support, dt: number, { isSurfaceDrawn }: { isSurfaceDrawn: boolean }): Warning[] {
  if (!surface) {
    const message = 'The surface is left out: it must be a solid that is at least two cells thick, in a 3D domain.';
    return isSurfaceDrawn ? [{ message }] : [];
  }
  if (surface.reach >= 2 * Math.sqrt(dt)) return [];
  const shorter = rounded(0.9 * (surface.reach / 2) ** 2, 2);
  return [
    {
      message: `The surface has a bend or a gap of radius ${rounded(surface.reach, 2)}, across which one step mixes the field. Round it off, or shorten the step.`,
      fix: { label: `Use ${shorter}`, params: { dt: shorter } },
    },
  ];
}
