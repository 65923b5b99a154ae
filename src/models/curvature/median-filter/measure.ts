import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../../gpu/core/pass.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import type { Layer } from '../../../../gpu/ops/picture/picture.ts';
import energyShader from '../../../../shaders/models/curvature/median-filter/energy.wgsl';
import extractShader from '../../../../shaders/models/curvature/median-filter/extract.wgsl';
import networkEnergyShader from '../../../../shaders/models/curvature/median-filter/network-energy.wgsl';
import { ellipseLoop } from '../../../geometry/polygons.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import type { Viewing } from '../../core/viewing.ts';
import { fractionsOf, observeLevelSet } from '../../shared/front.ts';
import { sumOf } from '../../shared/phases.ts';
import { RankedPhases } from '../../shared/ranked-phases.ts';
import type { Kernel } from './kernel.ts';
import type { MedianParams } from './params.ts';
import type { Functions } from './start.ts';

type Context = BuildContext<MedianParams>;
type Observed = Omit<Run, 'stepping'>;

const GREYS = Array.from({ length: 256 }, (_, index) => [index / 255, index / 255, index / 255, 1]);
/** A picture's contours are drawn at these fractions of its range. */
const CONTOURS = [0.25, 0.5, 0.75];

/** Measures, shows and exports one function: the distance to a single region, or a picture. */
export function observeFunction(context: Context, kernel: Kernel, functions: Functions): Observed {
  const { scope, domain, params } = context;
  const { height, originals } = functions;
  const levelSet = { grid: gridOf(domain), buffer: functions.levelSet };
  const bind = { levelSet: levelSet.buffer, originals: originals?.buffer ?? levelSet.buffer };
  const integrate = integrator(context, snippetOf(energyShader, { uses: [kernel.snippet], bind }));
  const energy = async (): Promise<number> => {
    const [variation, misfit] = await integrate();
    // A front's function has level sets over a range of twice its height, and their mean length is wanted.
    return (originals ? variation + params.fidelity * misfit : variation / (2 * height)) / kernel.meanDistance;
  };
  const { region, measure, exporting } = observeLevelSet(scope, levelSet);
  const range = originals ? rangeOf(originals.values) : ([-height, height] as const);
  const viewing = { fields: { phase: region, level: { ...levelSet, range } }, marks: marksOf(context, kernel) };
  const isPlanarPicture = originals !== undefined && domain.min.length === 2;
  return {
    measuring: { measure: async () => ({ ...(await measure()), energy: await energy() }) },
    viewing: isPlanarPicture ? { ...viewing, layers: pictureLayers(context, levelSet, range) } : { ...viewing, region },
    exporting,
  };
}

/** Measures, shows and exports the functions of several phases. */
export function observeNetwork(
  context: Context,
  kernel: Kernel,
  { count, height, levelSet, tensions }: Functions,
): Observed {
  const { scope, domain } = context;
  const levelSets = Array.from({ length: count }, (_, phase) =>
    extracted(createField(scope, 'level set', gridOf(domain)), levelSet, { index: phase, offset: 0 }),
  );
  const phases = new RankedPhases(scope, levelSets);
  const { layers, owners } = phases.pictures();
  const measurePhases = phases.measurer();
  const terms = snippetOf(networkEnergyShader, {
    functions: ['term'],
    uses: [kernel.snippet],
    bind: { ranks: phases.ranks, tensions, network: { phaseCount: count } },
  });
  const integrate = integrator(context, terms, phases.rank);
  return {
    measuring: {
      async measure() {
        const measures = await measurePhases();
        const [wallEnergy] = await integrate();
        return { volume: sumOf(measures.volumes.slice(1)), ...measures, energy: wallEnergy / kernel.meanDistance };
      },
    },
    viewing: {
      layers,
      fields: { phase: owners, level: { ...levelSets[1], range: [-height, height] } },
      marks: marksOf(context, kernel),
    },
    exporting: { outline: () => phases.outline(), phases: owners },
  };
}

/** Shows a picture in greys. While it flows freely, some of its contours are drawn on it. */
function pictureLayers(
  { scope, domain, params }: Context,
  picture: Field,
  range: readonly [number, number],
): Viewing['layers'] {
  const shifted = createField(scope, 'contour', picture.grid);
  const fractions = createField(scope, 'volume fractions', picture.grid);
  const contours = (params.fidelity > 0 ? [] : CONTOURS).map((fraction) => {
    const offset = range[0] + fraction * (range[1] - range[0]);
    return fractionsOf(scope, extracted(shifted, picture.buffer, { index: 0, offset }), fractions);
  });
  return ({ fills: [line, firstPhaseFill], lineWidth }) => {
    const outlines = contours.map(
      (field): Layer => ({ kind: 'region', field, fill: [0, 0, 0, 0], line, lineWidth: 0.7 * lineWidth }),
    );
    // The fills are transparent while another field is shown, and the greys would hide that.
    if (firstPhaseFill[3] === 0) return outlines;
    return [{ kind: 'map', box: domain, field: picture, range, colours: GREYS }, ...outlines];
  };
}

function rangeOf(values: Float32Array): readonly [number, number] {
  const [low, high] = extentOf(values);
  return high > low ? [low, high] : [low - 1, high];
}

/** Gives `result` the refresh that fills it with one of the functions, less an offset. */
function extracted(
  result: Field,
  functions: DeviceBuffer,
  { index, offset }: { index: number; offset: number },
): Field {
  const cellCount = product(result.grid.cells);
  const bind = { functions, extracted: result.buffer, choice: { first: index * cellCount, offset } };
  return { ...result, refresh: [kernelsOf(extractShader, { label: 'field', bind }).extractCell(cellCount)] };
}

/** Makes a function that integrates terms over the box. */
function integrator(
  { scope, domain }: Context,
  terms: Snippet,
  refresh: readonly Pass[] = [],
): () => Promise<number[]> {
  const { cells, spacing } = gridOf(domain);
  const result = scope.buffer('energy', 16);
  const passes = [...refresh, ...reduce(scope, { label: 'energy', terms, over: product(cells), result })];
  return async () => {
    (await scope.compile(passes)).submit();
    return Array.from(await result.readFloats(2), (sum) => sum * product(spacing));
  };
}

/** Draws the kernel's widest ring in a corner, as a scale. */
function marksOf({ domain }: Context, { radius }: Kernel): Viewing['marks'] {
  if (domain.min.length === 3) return undefined;
  const centre = domain.min.map((low) => low + 1.4 * radius);
  const ring = ellipseLoop(centre, [radius, radius], 0, 64);
  return { ring: async () => ({ lines: [[...ring, ring[0]]], dots: [centre] }) };
}
