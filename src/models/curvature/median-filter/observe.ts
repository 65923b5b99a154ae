import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import type { Layer } from '../../../../gpu/ops/picture/picture.ts';
import energyShader from '../../../../shaders/models/curvature/median-filter/energy.wgsl';
import networkEnergyShader from '../../../../shaders/models/curvature/median-filter/network-energy.wgsl';
import partShader from '../../../../shaders/models/curvature/median-filter/part.wgsl';
import { ellipseLoop } from '../../../geometry/polygons.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { between } from '../../../geometry/vectors.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { fractionsOf, observeLevels } from '../../shared/front.ts';
import { sumOf } from '../../shared/phases.ts';
import { RankedPhases } from '../../shared/ranked-phases.ts';
import type { Kernel, MedianParams } from './kernel.ts';
import type { Functions } from './start.ts';

type Context = BuildContext<MedianParams>;
type Observer = Omit<FlatRun, 'step' | 'empty' | 'save'>;

interface State extends Record<'levelSet' | 'originals' | 'tensions', DeviceBuffer> {
  readonly start: Functions;
}

const GREYS = Array.from({ length: 256 }, (_, index) => [index / 255, index / 255, index / 255, 1]);
/** Of a picture's range. */
const CONTOURS = [0.25, 0.5, 0.75];

export function observeOne(context: Context, kernel: Kernel, { start, levelSet: buffer, originals }: State): Observer {
  const { scope, domain, params } = context;
  const grid = gridOf(domain);
  const levelSet = { grid, buffer };
  const read = summer(
    context,
    combine(kernel.snippet, { shaders: [energyShader], bind: { levelSet: buffer, originals } }),
  );
  const { region, ...observer } = observeLevels(scope, levelSet, async () => {
    const [differences, errors] = await read();
    return {
      energy:
        (start.originals ? differences + params.fidelity * errors : differences / (2 * start.height)) / kernel.spread,
    };
  });
  const range = start.originals ? rangeOf(start.originals) : ([-start.height, start.height] as const);
  const common = {
    ...observer,
    fields: { phase: region, level: { ...levelSet, range } },
    marks: marksOf(context, kernel),
  };
  if (!start.originals || grid.cells.length === 3) return { ...common, region };

  const part = createField(scope, 'contour', grid);
  const fractions = createField(scope, 'shares', grid);
  const contours = CONTOURS.map((share) =>
    fractionsOf(scope, partOf(part, buffer, 0, between([range[0]], [range[1]], share)[0]), fractions),
  );
  return {
    ...common,
    layers: ({ fills: [line, tint], lineWidth }) => [
      // The fills are clear while another field is shown.
      ...(tint[3] > 0 ? [{ kind: 'map', box: domain, field: levelSet, range, colours: GREYS } as const] : []),
      ...(params.fidelity > 0 ? [] : contours).map(
        (field): Layer => ({ kind: 'region', field, fill: [0, 0, 0, 0], line, lineWidth: 0.7 * lineWidth }),
      ),
    ],
  };
}

export function observeNetwork(context: Context, kernel: Kernel, { start, levelSet, tensions }: State): Observer {
  const { scope, domain } = context;
  const grid = gridOf(domain);
  const parts = Array.from({ length: start.count }, (_, phase) =>
    partOf(createField(scope, 'level set', grid), levelSet, phase),
  );
  const phases = new RankedPhases(scope, parts);
  const { layers, owners } = phases.pictures();
  const bind = { ranks: phases.ranks, tensions, phase: { number: start.count } };
  const measure = phases.measurer();
  const read = summer(context, combine(kernel.snippet, { shaders: [networkEnergyShader], bind }), phases.rank);
  return {
    hasPhases: true,
    layers,
    fields: { phase: owners, level: { ...parts[1], range: [-start.height, start.height] } },
    marks: marksOf(context, kernel),
    outline: () => phases.outline(),
    async measure() {
      const measures = await measure();
      return { volume: sumOf(measures.volumes.slice(1)), ...measures, energy: (await read())[0] / kernel.spread };
    },
  };
}

function rangeOf(values: Float32Array): readonly [number, number] {
  const [low, high] = extentOf(values);
  return high > low ? [low, high] : [low - 1, high];
}

/** One of the functions, less a level. */
function partOf(taken: Field, whole: DeviceBuffer, index: number, level = 0): Field {
  const over = product(taken.grid.cells);
  const bind = { whole, taken: taken.buffer, part: { first: index * over, level } };
  return { ...taken, refresh: [{ label: 'field', kernel: 'takeCell', shaders: [partShader], bind, over }] };
}

/** Makes a function that integrates terms over the box. */
function summer({ scope, domain }: Context, terms: Snippet, refresh: readonly Pass[] = []): () => Promise<number[]> {
  const { cells, spacing } = gridOf(domain);
  const result = scope.buffer('energy', 16);
  const passes = [...refresh, ...reduce(scope, { label: 'energy', terms, over: product(cells), result })];
  return async () => {
    (await scope.compile(passes)).submit();
    return Array.from(await result.readFloats(2), (sum) => sum * product(spacing));
  };
}

/** The kernel's widest ring, in a corner. */
function marksOf({ domain }: Context, { radius }: Kernel): FlatRun['marks'] {
  if (domain.min.length === 3) return undefined;
  const centre = domain.min.map((low) => low + 1.4 * radius);
  const ring = ellipseLoop(centre, [radius, radius], 0, 64);
  return { ring: async () => ({ lines: [[...ring, ring[0]]], dots: [centre] }) };
}
