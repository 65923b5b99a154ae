import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Field, onGrid, product, readField } from '../../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import { chain, type Stage } from '../../../../gpu/ops/basic/chain.ts';
import { label, NO_LABEL } from '../../../../gpu/ops/contour/label.ts';
import gridShader from '../../../../shaders/models/fields/particle-surface/grid.wgsl';
import { extentOf } from '../../../geometry/samples.ts';
import { between, distance, minus, plus, scaled } from '../../../geometry/vectors.ts';
import { rounded } from '../../../messages/wording.ts';
import { placesOn } from '../../../scene/coefficient.ts';
import { isSame } from '../../../scene/same.ts';
import { cellSize, gridOf, type Shape, sizeOf } from '../../../scene/scene.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { observeLevels } from '../../shared/front.ts';
import { extremesOf, roundRange, solvedAtOnce } from '../family.ts';
import { dotsOf, joined, scatterOf, warningsOf } from '../scatter.ts';
import { kernelOf } from './kernels.ts';
import type { ParticleParams } from './model.ts';
import { MOST_RADII, type Particles, radiiOf } from './spectrum.ts';
import { KernelSum, type SpectrumStore } from './sum.ts';

/** The spectra of the latest groups. A drag builds the model again and again, and changes only an offset. */
const stores = new WeakMap<Gpu, { about: unknown; spectrum: Float32Array }[]>();
const MOST_KEPT = 10;
const MOST_SPRAYED = 5000;

export async function build(context: BuildContext<ParticleParams>): Promise<FlatRun> {
  const { scope, domain, params, drawn } = context;
  const grid = gridOf(domain);
  const axes = grid.cells.length;
  const over = product(grid.cells);
  const kernel = kernelOf(params.kernel, params.decay, axes);
  const centre = between(domain.min, domain.max);

  // Each table is a group, and all that is drawn is one more.
  const shapes = drawn.withRole('region').filter(({ op }) => op !== 'subtract');
  const sets = [
    ...shapes.filter(({ type }) => type === 'samples').map((shape) => [shape]),
    shapes.filter(({ type }) => type !== 'samples'),
  ];
  const offsets = sets.map(([first]) => (first?.type === 'samples' && first.offset) || centre.map(() => 0));
  const resting = sets.map((set) =>
    set.map((shape) => (shape.type === 'samples' ? { ...shape, offset: undefined } : shape)),
  );
  const all = resting.map((set) =>
    joined(
      set.map((shape) => particlesOf(shape, axes, params)),
      ['size', 'weight', 'property'],
    ),
  );
  const reach = kernel.reach * Math.max(...all.map(({ size }) => extentOf(size)[1]), cellSize(domain));
  const period = params.period || sizeOf(domain) + 2 * reach;
  const groups = all.map((group, index) => within(group, minus(centre, offsets[index]), period / 2));
  const count = groups.reduce((sum, { size }) => sum + size.length, 0);

  const kept = stores.get(scope.gpu) ?? [];
  stores.set(scope.gpu, kept);
  const store: SpectrumStore = async (group, key, make) => {
    const isWhole = groups[group].size.length === all[group].size.length;
    const about = [
      key,
      resting[group],
      isWhole || offsets[group],
      params.kernel,
      params.decay,
      params.size,
      params.swelling,
    ];
    const spectrum = kept.find((each) => isSame(each.about, about))?.spectrum ?? (await make());
    kept.splice(
      0,
      kept.length,
      { about, spectrum },
      ...kept.filter((each) => each.spectrum !== spectrum).slice(0, MOST_KEPT - 1),
    );
    return spectrum;
  };
  const sum = await KernelSum.create(scope, groups, { centre, period, kernel, tolerance: params.tolerance }, store);
  await sum.place(offsets);

  const field = createField(scope, 'field', grid);
  const property = createField(scope, 'property', grid);
  const levelSet = createField(scope, 'level set', grid);
  const mean = createField(scope, 'curvatures', grid);
  const gaussian = createField(scope, 'curvatures', grid);
  const perCell = sum.cells / period;
  const inSpline = { ...grid, min: scaled(minus(grid.min, centre), perCell), spacing: scaled(grid.spacing, perCell) };
  const values = scope.buffer('values', 8 * over);
  const labels = scope.buffer('labels', 4 * over);
  const isOpen = scope.buffer('open pieces', 4 * over);
  const snippet = (more: Pass['bind'] = {}) =>
    combine(onGrid(grid), placesOn(inSpline), sum.splineAt(params.level), {
      shaders: [gridShader],
      constants: { NO_LABEL },
      bind: {
        field: field.buffer,
        property: property.buffer,
        levelSet: levelSet.buffer,
        meanCurvatures: mean.buffer,
        gaussianCurvatures: gaussian.buffer,
        labels,
        isOpen,
        units: { perCell, property: 1 / sum.balance },
        ...more,
      },
    });
  const sweeps = grid.cells.map((length, axis): Stage => {
    const stride = product(grid.cells.slice(0, axis));
    const step = inSpline.spacing[axis];
    const items = stride * length * sum.cells ** (axes - 1 - axis);
    return {
      ...passesOf(snippet({ sweep: { stride, length, step, first: inSpline.min[axis] + step / 2 } }), 'spline')(
        'sweepValue',
        items,
      ),
      bytes: 8 * items,
    };
  });
  const pass = passesOf(snippet({ source: values }), 'surface');
  const filling = () => [
    ...label(scope, { grid, snippet: reached(snippet(), 'levelAt') }, labels, scope.buffer('count', 16)),
    pass('openCell', over),
    pass('fillCell', over),
  ];
  await scope.run([
    ...chain(scope, sum.coefficients, sweeps, values),
    pass('splitValue', over),
    ...(params.fillCavities ? filling() : []),
  ]);

  const [, peak] = await extremesOf(scope.gpu, field);
  const [lowest, highest] = await extremesOf(scope.gpu, property);
  const sharpest = 1 / (Math.min(...groups.map(({ size }) => extentOf(size)[0])) * (kernel.reach > 1 ? 1 : 0.5));
  const bent = (each: Field, top: number) => ({
    ...each,
    range: roundRange([-top, top]),
    refresh: [pass('bendCell', over, true)],
  });
  const seen = observeLevels(scope, levelSet, () => ({ particles: count, modes: sum.modes, error: 100 * sum.error }));
  const { surface } = seen;
  const typical = async (): Promise<number> =>
    Math.sqrt(
      ((await readField(scope, field)).reduce((total, value) => total + value ** 2, 0) * product(grid.spacing)) /
        period ** axes,
    );
  return {
    ...solvedAtOnce(context),
    ...seen,
    ...(surface && { surface: async () => onLevel(await surface(), sum, params.level, cellSize(domain) / 4) }),
    lacks:
      count > 0
        ? undefined
        : 'shapes: there are no particles in the box. Open a PDB, XYZ or CSV file, place points, or spray with the brush.',
    fields: {
      meanCurvature: bent(mean, sharpest || 1),
      ...(axes === 3 && { gaussianCurvature: bent(gaussian, sharpest ** 2 || 1) }),
      property: { ...property, range: roundRange(scaled([-1, 1], Math.max(-lowest, highest) / 4)) },
      sum: { ...field, range: roundRange([0, peak]) },
    },
    sliders: { level: [rounded(peak / 50, 1), rounded(peak, 2)] },
    marks: {
      particles: async () => ({
        dots: groups.flatMap(({ points }, index) => dotsOf(points, axes).map((dot) => plus(dot, offsets[index]))),
      }),
    },
    async warnings() {
      const told = (holds: boolean, message: string): Warning[] => (holds ? [{ message }] : []);
      return [
        ...warningsOf(
          drawn,
          ['samples', 'point', 'ball', 'stroke'],
          'Use points, balls or the brush, and select a shape to delete it.',
        ),
        ...told(
          sum.error > params.tolerance,
          `The error is about ${rounded(100 * sum.error, 2)}%, with the most modes that fit. For less, shrink the box, or use larger or softer particles.`,
        ),
        ...told(
          count > 0 && 10 * sum.error * (await typical()) > params.level,
          'The level is near the error of the field, so false islands may grow. Lower the tolerance, or raise the level.',
        ),
        ...told(
          count > 0 && peak < params.level,
          `The field reaches only ${rounded(peak)}, so there is no surface. Lower the level.`,
        ),
        ...told(
          groups.some(({ size }) => radiiOf(size) !== size),
          `There are more than ${MOST_RADII} radii, so they are rounded to as many. The stated error leaves that out.`,
        ),
      ];
    },
  };
}

/** A ball is one particle of its radius. A stroke sprays one for each square or cube of the usual radius that it covers. */
function particlesOf(shape: Shape, axes: number, { size, swelling }: ParticleParams): Particles {
  const radius = shape.type === 'ball' ? shape.radius : (shape.size ?? size);
  const random = generator(1);
  const sprayed = ({ points, width }: Extract<Shape, { type: 'stroke' }>): number[][] => {
    const lengths = points.map((point, index) => distance(point, points[Math.max(0, index - 1)]) || width / 2);
    const density = Math.max(1, (width / 2 / radius) ** (axes - 1)) / radius;
    let owed = 0.5;
    return points.flatMap((point, index) => {
      owed += Math.min(MOST_SPRAYED / points.length, density * lengths[index]);
      return Array.from({ length: Math.floor(owed) }, () => {
        owed--;
        return between(points[Math.max(0, index - 1)], point, random()).map((at) => at + width * (random() - 0.5));
      });
    });
  };
  const places = shape.type === 'ball' ? [shape.center] : shape.type === 'stroke' ? sprayed(shape) : undefined;
  const particles = scatterOf({ ...shape, size: radius }, axes, { size, weight: 1, property: 0 }, places);
  return { ...particles, size: particles.size.map((each) => each * swelling) };
}

/** Those within so much of a centre along every axis. The others would come back in from the far side of the cube. */
function within(particles: Particles, centre: readonly number[], half: number): Particles {
  const axes = centre.length;
  const isIn = (particle: number): boolean =>
    centre.every((at, axis) => Math.abs(particles.points[axes * particle + axis] - at) <= half);
  const pick = (values: Float64Array, width = 1): Float64Array =>
    values.filter((_, at) => isIn(Math.floor(at / width)));
  if (particles.size.every((_, particle) => isIn(particle))) return particles;
  return {
    points: pick(particles.points, axes),
    size: pick(particles.size),
    weight: pick(particles.weight),
    property: pick(particles.property),
  };
}

/** With each vertex on the level surface itself, unless it is on a cap or a filled cavity, and so far from that. */
async function onLevel<Mesh extends { vertices: Float64Array }>(
  mesh: Mesh,
  sum: KernelSum,
  level: number,
  reach: number,
): Promise<Mesh> {
  const { points, values } = await sum.at(mesh.vertices, level, reach);
  return {
    ...mesh,
    vertices: mesh.vertices.map((at, index) =>
      Math.abs(values[Math.floor(index / 3)] / level - 1) < 0.01 ? points[index] : at,
    ),
  };
}
