import type { Field } from '../../../gpu/core/grid.ts';
import type { Colour, ColourMap, Layer } from '../../../gpu/ops/picture/picture.ts';
import type { Body } from '../../../gpu/ops/space/space.ts';
import type { Pen } from '../../scene/declaration.ts';

/** The pens of the roles that stand still. */
export type SceneryPen = Exclude<Pen, 'region'>;

/** A line in the plane or in space. */
export interface Polyline {
  readonly points: readonly (readonly number[])[];
  readonly closed: boolean;
}

/** Dots, lines and labels that show how a method works. */
export interface Marks {
  readonly dots?: Polyline['points'];
  readonly lines?: readonly Polyline['points'][];
  readonly labels?: readonly { readonly at: readonly number[]; readonly text: string }[];
}

/** A field that can be shown in colour, probed and exported. */
export interface ShownField extends Field {
  /** The values at the two ends of its colour map. The default is 0 to 1, and measuring may change it. */
  readonly range?: readonly [number, number];
  /** Paints the field in 2D, in place of the usual colour map. */
  layer?(map: ColourMap): Layer;
  /** For a 3D field that jumps at the region's surface, these are its two sides, each continued a little beyond that. */
  readonly sides?: Readonly<Record<'inside' | 'outside', Field>>;
  /** For a field on a body-fitted mesh, this maps a point of the field's grid to its place in the domain. */
  placeOf?(point: number[]): number[];
}

/** Lines that stand for what has no area, such as the arrow of a load. */
export type Glyphs = { readonly [Name in SceneryPen]?: readonly Polyline['points'][] };

/** The colours and widths that the viewer has chosen, for a model that paints some of its own picture. */
export interface Style {
  /** The field to show, if it is one that colours the body. */
  readonly map?: ColourMap;
  readonly line: Colour;
  /** The width of outlines, in pixels. */
  readonly lineWidth: number;
  /**
   * The first fills a plain body, and the others fill the phases from 1, over and over. They are transparent while a
   * field is shown behind them.
   */
  readonly fills: readonly Colour[];
  /** Gives the colour that a pen has in 3D. */
  colourOf(pen: SceneryPen): Colour;
}

/** What a model may change about the way in which a body is rendered in 3D. */
export type Appearance = Partial<Pick<Body, 'paint' | 'warp' | 'isFaceted'>>;

/** Something that the picture shows as a body. The field is the fraction of each cell that it fills. */
export interface ShownBody extends Field {
  appearance?(style: Style): Appearance;
}

/** What a run offers to be drawn. The pictures of the app, of exports and of the command line are all made from this. */
export interface Viewing {
  /** The fields of the model's declaration that these settings have. */
  readonly fields: Readonly<Record<string, ShownField>>;
  /** The body that moves. */
  readonly region?: ShownBody;
  /** The bodies that stand still, from the bottom up. */
  readonly scenery?: { readonly [Name in SceneryPen]?: ShownBody };
  /** Gives the model's own layers of a 2D picture, as for several phases. They go over the region. */
  layers?(style: Style): Layer[];
  readonly glyphs?: Glyphs;
  /** The marks of the model's declaration. Each is read back only while it is switched on. */
  readonly marks?: Readonly<Record<string, () => Promise<Marks>>>;
  /**
   * Poses the picture for a motion that has no time, such as a buckling mode. The viewer swings the amplitude between
   * -1 and 1, and leaves it at 1 for a still picture.
   */
  sway?(amplitude: number): void;
}
