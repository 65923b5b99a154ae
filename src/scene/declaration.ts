import type { Attribute, Described, Parameter } from './parameter.ts';
import { AXES, type Boundary, type Column, type Domain, type Params, type ParamValue } from './scene.ts';

/** A pen is the style in which a role is drawn. Each pen has its colours in the palette. */
export type Pen = 'region' | 'source' | 'sink' | 'medium' | 'solid' | 'wetter' | 'drier' | 'kept' | 'support' | 'load';

/** A role is one meaning that a drawn shape can have, such as liquid, solid or load. */
export interface Role extends Described {
  readonly pen: Pen;
  /** This says whether its shapes stay as they are drawn, so that an event can replace them. */
  readonly still?: boolean;
  /** This says whether a shape of the type `point` may have this role. */
  readonly takesPoints?: boolean;
  /** These are the further keys that a shape of this role may carry, such as a load's `force`. */
  readonly attributes?: Readonly<Record<string, Attribute>>;
}

/** This part of a model's declaration says which scenes are valid for it. */
export interface Declaration<Values extends Params = Params> {
  readonly id: string;
  readonly dimensions: readonly (2 | 3)[];
  /** These are the boundary conditions that the box may have. The first is the default. */
  readonly boundaries: readonly [Boundary, ...Boundary[]];
  /** This says whether the model ignores `domain.cells`. */
  readonly meshFree?: boolean;
  /** This says whether the model takes the shapes `voronoi` and `grains`. */
  readonly takesGrains?: boolean;
  /** If the model takes the shape `samples`, these are the columns that it must and may have besides the axes. */
  readonly columns?: { readonly needed: readonly Column[]; readonly optional: readonly Column[] };
  readonly roles: Readonly<Record<string, Role>>;
  readonly parameters: { readonly [Name in keyof Values]: Parameter };
}

/** Returns every parameter of a model: as given, or else its default on this domain. */
export function withDefaults(model: Declaration, domain: Domain, given: Params = {}): Params {
  const defaultOf = ({ type, default: value }: Parameter): ParamValue => {
    if (type === 'vector') return domain.min.map((_, axis) => (value === 'position' ? AXES[axis] : 0));
    if (type === 'axes') return value === 'all' ? AXES.slice(0, domain.min.length) : [];
    if (type === 'list' || type === 'matrix') return [];
    if (type === 'schedule') return value;
    return typeof value === 'object' ? value.of(domain, given) : value;
  };
  return Object.fromEntries(
    Object.entries(model.parameters).map(([name, each]) => [name, given[name] ?? defaultOf(each)]),
  );
}
