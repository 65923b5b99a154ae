import { roundInterval } from '../../../gpu/ops/picture/picture.ts';
import { boundsOf } from '../../geometry/polygons.ts';
import { extentOf } from '../../geometry/samples.ts';
import type { Bounds } from '../../geometry/types.ts';
import { minus, scaled } from '../../geometry/vectors.ts';
import type { Sheet } from '../../io/table/columns.ts';
import { rounded } from '../../messages/wording.ts';
import { type Params, type Scene, sizeOf, squareCells, VERSION } from '../../scene/scene.ts';
import { type Meanings, namesLatitude, shapeOfSheet } from '../../scene/shapes/meanings.ts';
import { boundsOfSamples, type Columns, columnsOf, type SamplesShape } from '../../scene/shapes/scattered.ts';

/** A table can be taken in these ways, each listed under the model that takes it. */
export const USES = { barnes: 'Samples', 'particle-surface': 'Particles', 'spectral-covariance': 'A profile' };
export type Use = keyof typeof USES;

/** A molecule with up to so many chains has a shape for each, which can be dragged by itself. */
const MAX_CHAINS = 8;

export function shapesOfSheet(sheet: Sheet, meanings: Meanings): SamplesShape[] {
  const starts = sheet.chains && sheet.chains.length > 0 && sheet.chains.length <= MAX_CHAINS ? sheet.chains : [0];
  return starts.map((first, index) => shapeOfSheet(sheet, meanings, first, starts[index + 1]));
}

/** This much is known of a table's data before a scene is made for it. */
interface Survey {
  readonly sheet: Sheet;
  readonly columns: Columns;
  readonly bounds: Bounds;
  /** These are the sides of the bounds, with any of zero length replaced. */
  readonly sides: number[];
  /** The samples would lie this far apart if they were spread evenly. */
  readonly spacing: number;
}

type Settings = Pick<Scene, 'domain' | 'params' | 'stop'>;

const SETTINGS: Record<Use, (survey: Survey) => Settings> = {
  barnes: settingsForSamples,
  'particle-surface': settingsForParticles,
  'spectral-covariance': settingsForProfile,
};

/** Makes a scene in a box round a table's data, with settings that suit that data. */
export function sceneOfSheet(sheet: Sheet, meanings: Meanings, model: Use): Scene {
  const shapes = shapesOfSheet(sheet, meanings);
  const dimensions = meanings.includes('z') && model !== 'spectral-covariance' ? 3 : 2;
  const bounds = boundsOf(
    shapes.map((shape) => boundsOfSamples(shape, dimensions)).flatMap(({ min, max }) => [min, max]),
  );
  const sides = minus(bounds.max, bounds.min).map((side) => side || sizeOf(bounds) || 1);
  const spacing = (sides.reduce((a, b) => a * b) / sheet.rows) ** (1 / dimensions);
  const settings = SETTINGS[model]({ sheet, columns: columnsOf(shapes[0]), bounds, sides, spacing });
  return { format: 'meniscus', version: VERSION, model, shapes, ...settings };
}

function settingsForProfile({ bounds, sides }: Survey): Settings {
  return {
    domain: { ...widened(bounds, [0, sides[1]]), cells: [512, 128] },
    params: { rho: rounded(4 / sides[0], 2) },
    stop: { steps: 30 },
  };
}

function settingsForParticles({ columns: { size }, bounds, sides, spacing }: Survey): Settings {
  const radius = size ? extentOf(size)[1] : rounded(spacing, 2);
  const margins = sides.map(() => 2 * radius);
  const box = widened(bounds, margins);
  return {
    domain: { ...box, cells: squareCells(box, sides.length === 3 ? 80 : 384) },
    params: size ? {} : { size: radius },
  };
}

function settingsForSamples({ sheet, columns: { value }, bounds, sides, spacing }: Survey): Settings {
  const box = widened(bounds, scaled(sides, 0.02));
  const cells = squareCells(box, sides.length === 3 ? 64 : 384);
  const mean = value ? value.reduce((a, b) => a + b) / value.length : 0;
  const [low, high] = value ? extentOf(value) : [0, 1];
  const interval = roundInterval((high - low || 1) / 50);
  const params: Params = {
    sigma: rounded(Math.max(spacing, (2 * sizeOf(box)) / Math.max(...cells)), 2),
    level: rounded(interval * Math.round(mean / interval), 12),
  };
  // Lambert's conformal projection suits a map that stays clear of the poles and spans under 120 degrees.
  const suitsLambert = sides.length === 2 && box.min[1] > -89 && box.max[1] < 89 && sides[0] < 120;
  if (namesLatitude(sheet) && suitsLambert) params.projection = 'lambert';
  return { domain: { ...box, cells }, params };
}

/** Adds margins to a box, and then moves its sides out to round numbers. */
function widened({ min, max }: Bounds, margins: readonly number[]): Bounds {
  const steps = min.map((low, axis) => roundInterval((max[axis] - low + 2 * margins[axis] || 1) / 100));
  return {
    min: min.map((low, axis) => rounded(steps[axis] * Math.floor((low - margins[axis]) / steps[axis]), 14)),
    max: max.map((high, axis) => rounded(steps[axis] * (1 + Math.floor((high + margins[axis]) / steps[axis])), 14)),
  };
}
