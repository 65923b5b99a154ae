import type { Field } from '../../../gpu/core/grid.ts';
import type { Snippet, Task } from '../../../gpu/core/pass.ts';
import type { Layer } from '../../../gpu/ops/picture/picture.ts';
import type { Tint } from '../../../gpu/ops/space/space.ts';
import type { Curve, Mesh } from '../../geometry/types.ts';
import { between } from '../../geometry/vectors.ts';
import type { Pen } from '../../scene/declaration.ts';
import type { Saved } from '../../scene/state.ts';
import type { Spline } from './exporting.ts';
import type { Chart, Readings, Warning } from './measuring.ts';
import type { Run } from './run.ts';
import type { Glyphs, Marks, ShownField, Style } from './viewing.ts';

/** The undivided form of `Run`, for the models that have not yet moved to it. */
export interface FlatRun {
  /** One step. It allocates nothing, and only a loop reads back. */
  readonly step: readonly Task[];
  /** What must be drawn before a step can be taken, if anything, starting with the field that it belongs in. */
  readonly lacks?: string;
  /** Whether there is nothing to move. */
  readonly empty: boolean;
  /** Whether it had converged already when it was saved. */
  readonly settled?: boolean;
  /** The share of each cell that is inside, for the picture. */
  readonly region?: Field;
  /** Set if it has several phases. Its field `phase` then has the number of each cell's. */
  readonly hasPhases?: boolean;
  /** Set if its surface in 3D is made of flat faces, and is to be lit so. */
  readonly isFaceted?: boolean;
  /** The picture of a model that has more than one region. */
  layers?(style: Style): Layer[];
  /** In 3D, the colours of a region that has several. */
  tint?(style: Style): Tint;
  /** The shares of what stands still, from the bottom up. */
  readonly scenery?: { readonly [Name in Exclude<Pen, 'region'>]?: Field };
  readonly glyphs?: Glyphs;
  /** In 3D, defines `fn shiftAt(place) -> vec3f`, by which the region is drawn displaced, in sizes of the box. */
  readonly warp?: Snippet;
  /** Poses it at this share, from -1 to 1, of a motion that has no time, such as a buckling mode. At rest it is 1. */
  sway?(share: number): void;
  /** In 3D, what colours the solid: the cosine of its contact angle, and that of a solid without a coat. */
  readonly coating?: { readonly cosines: Field; readonly usual: number };
  readonly fields: Readonly<Record<string, ShownField>>;
  /** The ranges of sliders that depend on the data. */
  readonly sliders?: Readonly<Record<string, readonly [number, number]>>;
  /** By name. */
  charts?(): Promise<Record<string, Chart>>;
  /** On a body-fitted mesh, where a point of those fields' grids really is. */
  placeOf?(point: number[]): number[];
  measure(): Promise<Readings>;
  /** In 2D. */
  outline?(): Promise<Curve[]>;
  /** In 3D, and of a plate in 2D. It is watertight. */
  surface?(): Promise<Mesh>;
  /** The design as a spline, for a file, if it is one. */
  spline?(): Promise<Spline>;
  /** Solves the part that an optimiser's design stands for. */
  solvePart?(): Promise<Record<string, number>>;
  save(): Promise<Saved>;
  /** Warnings that have arisen during the run. */
  warnings?(): Promise<Warning[]>;
  readonly marks?: Readonly<Record<string, () => Promise<Marks>>>;
  /** Set if a fault only stops the steps, and leaves the run as it was after the last good one. */
  readonly outlivesFaults?: boolean;
  /** The message of each code that the kernels pass to `raiseFault`. */
  readonly faults?: Readonly<Record<number, string>>;
}

export function divided(run: FlatRun): Run {
  const { region, scenery, coating, placeOf } = run;
  if (placeOf) for (const field of Object.values(run.fields)) field.placeOf = placeOf;
  const coat = ({ colourOf }: Style) => {
    const { cosines, usual } = coating as NonNullable<FlatRun['coating']>;
    const colours = Array.from({ length: 256 }, (_, index) => {
      const side = index / 127.5 - 1;
      return between(colourOf('solid'), colourOf(side > 0 ? 'wetter' : 'drier'), Math.abs(side));
    });
    return { paint: { field: cosines, range: [usual - 0.4, usual + 0.4] as const, colours } };
  };
  return {
    stepping: run,
    measuring: run,
    viewing: {
      ...run,
      region: region && {
        ...region,
        appearance: (style) => ({ paint: run.tint?.(style), warp: run.warp, isFaceted: run.isFaceted }),
      },
      scenery: coating && scenery?.solid ? { ...scenery, solid: { ...scenery.solid, appearance: coat } } : scenery,
    },
    exporting: { ...run, phases: run.hasPhases ? run.fields.phase : undefined },
  };
}
