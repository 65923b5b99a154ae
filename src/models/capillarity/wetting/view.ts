import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { soften } from '../../../../gpu/ops/diffusion/blur.ts';
import type { ColourMap } from '../../../../gpu/ops/picture/picture.ts';
import extendShader from '../../../../shaders/models/capillarity/wetting/extend-into-solid.wgsl';
import solidFractionShader from '../../../../shaders/models/capillarity/wetting/solid-fraction.wgsl';
import { between } from '../../../geometry/vectors.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Style, Viewing } from '../../core/viewing.ts';
import { paintFractions } from '../../shared/paint.ts';
import { cosineOf } from './fit.ts';
import type { WettingParams } from './params.ts';
import { referenceAngle, type Solid } from './solid.ts';

/** A blur of this variance, in cells squared, lets the liquid reach two cells into the solid. */
const EXTENSION_VARIANCE = 0.6;
/** In 3D the solid has a coating's full colour where its cosine is this far from the reference. */
const FULL_COLOUR_COSINE = 0.4;

/** Shows the drop on its solid, which is tinted where it is more or less wettable than the parameter says. */
export async function viewing(
  context: BuildContext<WettingParams>,
  { liquid, region, solid }: { liquid: Field; region: Field; solid: Solid },
): Promise<Viewing> {
  const { scope, domain, params } = context;
  const fields: Viewing['fields'] = {
    phase: liquid,
    solid: solidFraction(scope, solid.openFraction),
    wettability: { ...solid.cosines, range: [-1, 1] },
  };
  if (domain.min.length === 2) return { fields, region, scenery: { solid: solid.drawn, ...(await coatings(context)) } };

  const referenceCosine = cosineOf(referenceAngle(params.contactAngle));
  const appearance = (style: Style): { paint: ColourMap } => ({
    paint: wettabilityMap(solid.cosines, referenceCosine, style),
  });
  return {
    fields,
    region: extendedIntoSolid(scope, region, solid.openFraction),
    scenery: { solid: { ...solid.drawn, appearance } },
  };
}

function solidFraction(scope: Scope, openFraction: Field): Field {
  const solid = createField(scope, 'solid', openFraction.grid);
  const kernels = kernelsOf(solidFractionShader, {
    label: 'field',
    bind: { openFraction: openFraction.buffer, solidFraction: solid.buffer },
  });
  return { ...solid, refresh: [kernels.findSolidFraction(product(solid.grid.cells))] };
}

/** For a 2D picture, finds the parts of the solid whose own angle is below the reference, and those above it. */
async function coatings({ scope, domain, params, drawn }: BuildContext<WettingParams>): Promise<Viewing['scenery']> {
  const reference = referenceAngle(params.contactAngle);
  const parts = await drawn.visibleParts('solid');
  const scenery: Record<string, Field> = {};
  for (const [pen, side] of Object.entries({ wetter: -1, drier: 1 })) {
    const coated = parts.filter(({ shape }) => Math.sign((shape.contactAngle ?? reference) - reference) === side);
    if (coated.length === 0) continue;
    scenery[pen] = createField(scope, 'coating', gridOf(domain));
    await paintFractions(scope.gpu, scenery[pen], { erased: [], added: coated.flatMap(({ polygons }) => polygons) });
  }
  return scenery;
}

/** For a 3D picture, makes a diverging colour map from the drier pen through the bare solid's to the wetter pen. */
function wettabilityMap(cosines: Field, reference: number, { colourOf }: Style): ColourMap {
  const colours = Array.from({ length: 256 }, (_, index) => {
    const side = index / 127.5 - 1;
    return between(colourOf('solid'), colourOf(side > 0 ? 'wetter' : 'drier'), Math.abs(side));
  });
  return { field: cosines, range: [reference - FULL_COLOUR_COSINE, reference + FULL_COLOUR_COSINE], colours };
}

/** Gives the liquid for a 3D picture. Cut off at the solid, its rim would be rounded, and any angle would look obtuse. */
function extendedIntoSolid(scope: Scope, liquid: Field, openFraction: Field): Field {
  const { grid } = openFraction;
  const extended = createField(scope, 'liquid to draw', grid);
  const blurred = createField(scope, 'blurred open fraction', grid);
  const kernels = kernelsOf(extendShader, {
    label: 'picture',
    bind: {
      liquid: liquid.buffer,
      openFraction: openFraction.buffer,
      blurredOpenFraction: blurred.buffer,
      extended: extended.buffer,
    },
  });
  const refresh = [
    ...(liquid.refresh ?? []),
    ...soften(scope, liquid, extended.buffer, EXTENSION_VARIANCE),
    ...soften(scope, openFraction, blurred.buffer, EXTENSION_VARIANCE),
    kernels.extendLiquid(product(grid.cells)),
  ];
  return { ...extended, refresh };
}
