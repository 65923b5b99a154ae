import type { Bounds, Field } from '../../core/grid.ts';
import type { Pass, Snippet } from '../../core/pass.ts';
import type { Colour, ColourMap, Lines } from '../picture/picture.ts';

/** Defines `fn colourAt(place: vec3f) -> vec3f`, for a place in cells from the lowest corner of its body's grid. */
export interface Tint extends Snippet {
  /** Passes that fill what it reads. */
  readonly refresh?: readonly Pass[];
}

/** The part of a field of volume fractions that is above 1/2. */
export interface Body {
  readonly fractions: Field;
  readonly paint: Colour | ColourMap | Tint;
  /** What the slice shows of it, if that is not its paint. */
  readonly section?: ColourMap | 'nothing';
  /** Defines `fn shiftAt(place: vec3f) -> vec3f`, in sizes of the box, by which it is drawn displaced. */
  readonly warp?: Snippet;
  readonly opacity: number;
  /** Whether each triangle is lit by its own normal. */
  readonly isFaceted?: boolean;
  /** A body that stands still is matt and casts no shadow. Its surface is found only once, unless its field is derived. */
  readonly still: boolean;
}

/** What a 3D picture is made of. */
export interface Space {
  readonly box: Bounds;
  readonly colours: Readonly<Record<'surround' | 'floor' | 'rule' | 'shadow' | 'accent', Colour>>;
  /** The width of lines, in pixels. */
  readonly lineWidth: number;
  /** Where their sections overlap, the later body shows. */
  readonly bodies: readonly Body[];
  readonly lines: readonly Lines[];
  /** A field that covers the whole slice, while the slice cuts. */
  readonly sheet?: ColourMap;
}

/** A plane across one axis. One that `cuts` takes away what is between it and the eye, and shows the sections. */
export interface Slice {
  readonly axis: number;
  readonly at: number;
  readonly cuts: boolean;
}
