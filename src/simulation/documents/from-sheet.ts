import { roundInterval } from '../../../gpu/ops/picture/picture.ts';
import { boundsOf } from '../../geometry/polygons.ts';
import { extentOf } from '../../geometry/samples.ts';
import type { Bounds } from '../../geometry/types.ts';
import { minus } from '../../geometry/vectors.ts';
import type { Sheet } from '../../io/table/columns.ts';
import { rounded } from '../../messages/wording.ts';
import { type Scene, sizeOf, squareCells, VERSION } from '../../scene/scene.ts';
import { type Meanings, namesLatitude, shapeOfSheet } from '../../scene/shapes/meanings.ts';
import { boundsOfSamples, columnsOf, type SamplesShape } from '../../scene/shapes/scattered.ts';

/** What a table can be taken as, by the model that takes it. */
export const USES = { barnes: 'Samples', 'particle-surface': 'Particles', 'spectral-covariance': 'A profile' };
export type Use = keyof typeof USES;

/** A molecule with up to so many chains has a shape for each, which can be dragged by itself. */
const MOST_CHAINS = 8;

export function shapesOfSheet(sheet: Sheet, meanings: Meanings): SamplesShape[] {
  const starts = sheet.chains && sheet.chains.length > 0 && sheet.chains.length <= MOST_CHAINS ? sheet.chains : [0];
  return starts.map((first, index) => shapeOfSheet(sheet, meanings, first, starts[index + 1]));
}

/** A scene in a box round the data, with settings that suit it. */
export function sceneOfSheet(sheet: Sheet, meanings: Meanings, model: Use): Scene {
  const shapes = shapesOfSheet(sheet, meanings);
  const dimensions = meanings.includes('z') && model !== 'spectral-covariance' ? 3 : 2;
  const bounds = boundsOf(
    shapes.map((shape) => boundsOfSamples(shape, dimensions)).flatMap(({ min, max }) => [min, max]),
  );
  const { value, size } = columnsOf(shapes[0]);
  const sides = minus(bounds.max, bounds.min).map((side) => side || sizeOf(bounds) || 1);
  const spacing = (sides.reduce((a, b) => a * b) / sheet.rows) ** (1 / dimensions);
  const head = { format: 'meniscus', version: VERSION, model, shapes } as const;
  if (model === 'spectral-covariance') {
    const box = widened(bounds, [0, sides[1]]);
    return {
      ...head,
      domain: { ...box, cells: [512, 128] },
      params: { rho: rounded(4 / sides[0], 2) },
      stop: { steps: 30 },
    };
  }
  if (model === 'particle-surface') {
    const radius = size ? extentOf(size)[1] : rounded(spacing, 2);
    const box = widened(
      bounds,
      sides.map(() => 2 * radius),
    );
    return {
      ...head,
      domain: { ...box, cells: squareCells(box, dimensions === 3 ? 80 : 384) },
      params: size ? {} : { size: radius },
    };
  }
  const box = widened(
    bounds,
    sides.map((side) => 0.02 * side),
  );
  const cells = squareCells(box, dimensions === 3 ? 64 : 384);
  const mean = value ? value.reduce((a, b) => a + b) / value.length : 0;
  const [low, high] = value ? extentOf(value) : [0, 1];
  const step = roundInterval((high - low || 1) / 50);
  const isOnGlobe = namesLatitude(sheet) && dimensions === 2 && box.min[1] > -89 && box.max[1] < 89 && sides[0] < 120;
  const params = {
    sigma: rounded(Math.max(spacing, (2 * sizeOf(box)) / Math.max(...cells)), 2),
    level: rounded(step * Math.round(mean / step), 12),
  };
  return { ...head, domain: { ...box, cells }, params: { ...params, ...(isOnGlobe && { projection: 'lambert' }) } };
}

/** With margins, and then out to round numbers. */
function widened({ min, max }: Bounds, margins: readonly number[]): Bounds {
  const steps = min.map((low, axis) => roundInterval((max[axis] - low + 2 * margins[axis] || 1) / 100));
  return {
    min: min.map((low, axis) => rounded(steps[axis] * Math.floor((low - margins[axis]) / steps[axis]), 14)),
    max: max.map((high, axis) => rounded(steps[axis] * (1 + Math.floor((high + margins[axis]) / steps[axis])), 14)),
  };
}
