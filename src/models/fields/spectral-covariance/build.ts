import { createField, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import cutShader from '../../../../shaders/models/fields/spectral-covariance/cut.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import { hostStep } from '../../core/host-step.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { observeLevels } from '../../shared/front.ts';
import { dotsOf, ignoredInputWarnings, joinScatters, scatterOf } from '../scatter.ts';
import { roundRange } from '../view.ts';
import { chartsOf } from './charts.ts';
import { FINEST_ON_GPU } from './covariance.ts';
import { integrandOf } from './density.ts';
import { densityOf } from './families.ts';
import { assess, type Fit, improve, MOST_VALUES, type Series } from './fit.ts';
import type { SpectralParams } from './model.ts';
import { atZero } from './panels.ts';
import { type Embedding, embeddingOf } from './sample.ts';

const FEWEST_VALUES = 8;

/** With no profile there is only a sample to draw. With one, each step improves the fit, and draws a sample like it. */
export async function build(context: BuildContext<SpectralParams>): Promise<FlatRun> {
  const { scope, domain, params, drawn, saved, resumed } = context;
  const { gpu } = scope;
  const grid = gridOf(domain);
  const isProfile = params.kind === 'profile';
  const { points } = joinScatters(
    drawn
      .withRole('region')
      .filter(({ op }) => op !== 'subtract')
      .map((shape) => scatterOf(shape, 2, {})),
    [],
  );
  const measured = isProfile && points.length >= 2 * FEWEST_VALUES ? seriesOf(points, params.nugget) : undefined;
  const density = densityOf(params);
  const options = {
    free: Object.keys(density.parameters).filter((name) => name !== 'alpha' || params.alpha > 0),
    tolerance: Math.min(params.tolerance, 1e-8),
  };

  let fit: Fit | undefined;
  if (measured) {
    const start = { ...density.parameters };
    if (resumed && saved) for (const name of options.free) start[name] = saved.value(name);
    else if ('phi' in start) start.phi *= Math.sqrt(measured.variance / (await atZero(integrandOf(density)))[0]);
    fit = {
      ...(await assess(gpu, { ...density, parameters: start }, measured, options)),
      hasConverged: Boolean(resumed && saved?.value('isDone')),
    };
  }

  const sample = createField(scope, 'sample', grid);
  const levelSet = createField(scope, 'level set', grid);
  const squares = scope.buffer('squares', 16);
  const height = measured?.mean ?? params.level;
  const cut = isProfile
    ? { level: grid.min[1] + grid.spacing[1] / 2 - height, rise: grid.spacing[1], unit: cellSize(domain) }
    : { level: params.level, rise: 0, unit: params.deviation || 1 };
  const terms = combine(onGrid(grid), {
    shaders: [cutShader],
    bind: { cut, sample: sample.buffer, levelSet: levelSet.buffer },
  });
  const cutting = await scope.compile(
    reduce(scope, { label: 'sample', terms, over: product(grid.cells), result: squares }),
  );
  const range: [number, number] = [0, 1];
  const current = () => ({ ...density, parameters: fit?.parameters ?? density.parameters });
  const draw = async (): Promise<Embedding> => {
    const made = await embeddingOf(gpu, current(), grid, params.tolerance);
    const deviation = (!fit && params.deviation) || Math.sqrt(made.found.values[0]);
    await made.draw(params.seed, deviation, sample);
    await cutting.queue();
    range.splice(0, 2, ...roundRange([-3 * deviation, 3 * deviation]));
    return made;
  };
  let embedding = await draw();

  const stepping = hostStep(context, fit?.hasConverged ?? true, async () => {
    if (!fit || !measured) return true;
    fit = await improve(gpu, density, measured, options, fit);
    if (!fit.hasConverged) embedding = await draw();
    return fit.hasConverged;
  });
  const more = async () => {
    const [square, step] = await squares.readFloats(2);
    const { found, clipped } = embedding;
    return {
      ...(fit && {
        cost: fit.cost,
        ...Object.fromEntries(
          options.free.flatMap((name) => [
            [name, fit?.parameters[name]],
            [`${name}Error`, fit?.standardErrors[name]],
          ]),
        ),
      }),
      variance: found.values[0],
      meanSquare: square / product(grid.cells),
      slope: Math.sqrt(step / Math.max(1, product(grid.cells) - grid.cells[1])) / grid.spacing[0],
      clipped: 100 * clipped,
      panels: found.panels.length,
      nodes: found.nodes,
    };
  };
  const told = (holds: boolean, message: string, fix?: Warning['fix']): Warning[] =>
    holds ? [{ message, ...(fix && { fix }) }] : [];
  const isRough = (): boolean => {
    const [variance, near, far] = embedding.found.values;
    const cutoff = params.cutoff;
    // The squared step of a smooth profile grows fourfold as the lag doubles.
    return isProfile && !fit && cutoff === 0 && variance - far < 3.6 * (variance - near);
  };
  return {
    ...stepping,
    ...observeLevels(scope, levelSet, more),
    empty: false,
    fields: { sample: { ...sample, range } },
    sliders: isProfile ? { level: [domain.min[1], domain.max[1]] } : { level: range },
    marks: { profile: async () => ({ dots: dotsOf(points, 2) }) },
    charts: async () => chartsOf(current(), embedding, domain.max[0] - domain.min[0], params.showsWork),
    save: async () => new Saved(fit ? { ...fit.parameters, isDone: Number(fit.hasConverged) } : {}, {}),
    warnings: async () => [
      ...ignoredInputWarnings(drawn, ['samples', 'point'], 'Open a table of places and heights, or place points.'),
      ...told(points.length > 0 && !measured, `A fit needs ${FEWEST_VALUES} points or more, and the kind "profile".`),
      ...told(points.length > 2 * MOST_VALUES, `Only the first ${MOST_VALUES} points are fitted.`),
      ...told(
        params.tolerance < FINEST_ON_GPU,
        'This tolerance is beyond f32, so the covariance is summed on the CPU, in f64.',
      ),
      ...told(
        embedding.clipped > 0.01,
        `${rounded(100 * embedding.clipped, 2)}% of the variance is clipped, since the correlation outlasts the box. Enlarge the box, or raise ρ.`,
      ),
      ...told(
        isRough(),
        'This profile is rough down to the cells, so its slope, and a contact angle on it, depend on the grid.',
        {
          label: 'Cut it off',
          params: { cutoff: rounded(0.1 / grid.spacing[0], 2) },
        },
      ),
    ],
  };
}

/** Heights less their mean. `share` of their variance is taken as noise. */
function seriesOf(points: Float64Array, share: number): Series & { mean: number; variance: number } {
  const [places, heights] = [0, 1].map((axis) => points.filter((_, at) => at % 2 === axis).slice(0, MOST_VALUES));
  const mean = heights.reduce((a, b) => a + b) / heights.length;
  const variance = heights.reduce((sum, height) => sum + (height - mean) ** 2, 0) / heights.length;
  if (!(variance > 0))
    throw new InputError('shapes: the profile is flat, so there is nothing to fit. Check which column is the height.');
  return { places, values: heights.map((height) => height - mean), nugget: share * variance, mean, variance };
}
