import { boundsOf } from '../../geometry/polygons.ts';
import type { Bounds } from '../../geometry/types.ts';
import { minus } from '../../geometry/vectors.ts';
import { InputError } from '../../messages/errors.ts';
import { flatten, lengthOf, pathOf, type Subpath, scaleOf, subpathsOf } from './geometry.ts';
import { type Element, parseSvg } from './tree.ts';

/** A figure is a filled outline or a stroked line. It has the keys of a scene's shape of the same type. */
export type Figure = { op?: 'add' | 'subtract' } & (
  | { type: 'outline'; loops: number[][][]; rule?: 'nonzero' | 'evenodd' }
  | { type: 'stroke'; points: number[][]; width: number }
);

/**
 * Artwork is what an SVG paints, with y up. It is in millimetres if the file has a real size, and else in its own
 * units.
 */
export interface Artwork {
  readonly shapes: Figure[];
  readonly bounds: Bounds;
  /** These words name what the file has and the reader does not take. */
  readonly leftOut: string[];
}

type Style = Element['attributes'];

interface Mark {
  readonly subpaths: Subpath[];
  readonly style: Style;
  readonly width: number;
}

interface Paint {
  readonly shape: Figure;
  readonly white: boolean;
}

const INHERITED = ['fill', 'fill-rule', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'visibility'];
const CONTAINERS = ['svg', 'g', 'a', 'switch'];
const LEFT_OUT: Readonly<Record<string, string>> = { text: 'text', image: 'embedded pictures' };
/** A chord may stray from its curve by this fraction of the artwork's size. */
const CHORD_TOLERANCE = 1e-5;
const HAIRLINE = 0.01;
/** `use` can multiply a small file without bound. */
const MAX_CURVES = 200_000;
const MAX_DEPTH = 100;

/** Reads the ink as it looks on white: white paint erases, unless there is no other. */
export function readSvg(text: string): Artwork {
  const { marks, leftOut } = marksOf(text);
  const controls = boundsOf(marks.flatMap(({ subpaths }) => subpaths.flatMap(({ curves }) => curves.flat())));
  const size = Math.max(...minus(controls.max, controls.min));
  const hasSize = size > 0 && size < 1e30;
  const paints = hasSize ? marks.flatMap((mark) => paintsOf(mark, CHORD_TOLERANCE * size)) : [];
  const hasDark = paints.some(({ white }) => !white);
  const ink = paints.filter(({ white }) => !(white && hasDark)).map(({ shape }) => shape);
  if (ink.length === 0)
    throw new InputError('The SVG paints no shape. If it is text or a picture, convert that to paths first.');

  // A drawing for a cutter has only thin, closed lines, and means what they enclose.
  const isCut = ink.every(
    (shape) =>
      shape.type === 'stroke' && shape.width < HAIRLINE * size && `${shape.points[0]}` === `${shape.points.at(-1)}`,
  );
  const shapes: Artwork['shapes'] = isCut
    ? [{ type: 'outline', loops: ink.flatMap(linesOf), rule: 'evenodd' }]
    : paints.map(({ shape, white }) => (white && hasDark ? { ...shape, op: 'subtract' } : shape));
  const corners = (isCut ? shapes : ink).flatMap((shape) => {
    const reach = shape.type === 'stroke' ? shape.width / 2 : 0;
    const { min, max } = boundsOf(linesOf(shape).flat());
    return [min.map((low) => low - reach), max.map((high) => high + reach)];
  });
  return { shapes, bounds: boundsOf(corners), leftOut };
}

/** Lists what one element paints: its fill, and then its strokes. Curves are flattened to within `tolerance`. */
function paintsOf({ subpaths, style, width }: Mark, tolerance: number): Paint[] {
  const loops = subpaths.map((subpath) => flatten(subpath, tolerance));
  const paints: Paint[] = [];
  if (isPainted(style, 'fill')) {
    const rule = style['fill-rule'] === 'evenodd' ? 'evenodd' : undefined;
    paints.push({ shape: { type: 'outline', loops, rule }, white: isWhite(style.fill) });
  }
  if (isPainted(style, 'stroke') && width > 0) {
    for (const [index, loop] of loops.entries()) {
      const points = subpaths[index].closed ? [...loop, loop[0]] : loop;
      paints.push({ shape: { type: 'stroke', points, width }, white: isWhite(style.stroke) });
    }
  }
  return paints;
}

function linesOf(shape: Artwork['shapes'][number]): number[][][] {
  return shape.type === 'stroke' ? [shape.points] : shape.loops;
}

function marksOf(text: string): { marks: Mark[]; leftOut: string[] } {
  const { root, byId } = parseSvg(text);
  const [, , ...viewed] = viewBoxOf(root);
  const page = viewed.length === 2 ? viewed : [lengthOf(root.attributes.width), lengthOf(root.attributes.height)];
  const marks: Mark[] = [];
  const leftOut = new Set<string>();
  let work = 0;

  const visit = (element: Element, inherited: Style, outer: string, depth: number, isUsed = false): void => {
    const { name, attributes, children } = element;
    if (work++ > MAX_CURVES || depth > MAX_DEPTH)
      throw new InputError(`The SVG has over ${MAX_CURVES} curves, or is nested over ${MAX_DEPTH} deep. Simplify it.`);
    if (attributes.display === 'none' || Number(attributes.opacity) === 0) return;
    if (Object.hasOwn(LEFT_OUT, name)) leftOut.add(LEFT_OUT[name]);
    if ([attributes['clip-path'], attributes.mask].some((each) => each?.startsWith('url'))) leftOut.add('clipping');
    const own = INHERITED.filter((key) => attributes[key] && attributes[key] !== 'inherit');
    const style = { ...inherited, ...Object.fromEntries(own.map((key) => [key, attributes[key]])) };
    const transform = `${outer} ${attributes.transform ?? ''} ${depth > 0 ? placing(element, page) : ''}`.trim();

    const used = name === 'use' && byId.get(attributes.href ?? attributes['xlink:href'] ?? '');
    if (used) visit(used, style, transform, depth + 1, true);
    if (CONTAINERS.includes(name) || (isUsed && name === 'symbol'))
      for (const child of children) visit(child, style, transform, depth + 1);
    const data = style.visibility === 'hidden' ? undefined : pathOf(element, page);
    const subpaths = data ? subpathsOf(data, transform) : [];
    for (const { curves } of subpaths) work += curves.length;
    if (subpaths.length > 0)
      marks.push({ subpaths, style, width: lengthOf(style['stroke-width'], page[0], 1) * scaleOf(transform) });
  };
  const { width = '' } = root.attributes;
  const unit = /(mm|cm|in|pt|pc)$/.test(width.trim()) ? lengthOf(width) / lengthOf('1mm') / page[0] : 1;
  visit(root, { fill: 'black' }, `scale(${unit} ${-unit})`, 0);
  return { marks, leftOut: [...leftOut] };
}

function viewBoxOf({ attributes }: Element): number[] {
  return (
    attributes.viewBox
      ?.trim()
      .split(/[\s,]+/)
      .map(Number) ?? []
  );
}

/** Returns the transform of an element that places others. */
function placing(element: Element, page: readonly number[]): string {
  if (element.name !== 'use' && element.name !== 'svg') return '';
  const { attributes } = element;
  const x = lengthOf(attributes.x, page[0]);
  const y = lengthOf(attributes.y, page[1]);
  const width = lengthOf(attributes.width, page[0], page[0]);
  const height = lengthOf(attributes.height, page[1], page[1]);
  const [left, top, across, down] = viewBoxOf(element);
  if (!(across > 0 && down > 0)) return `translate(${x} ${y})`;
  const scale = Math.min(width / across, height / down);
  return `translate(${x + width / 2} ${y + height / 2}) scale(${scale}) translate(${-left - across / 2} ${-top - down / 2})`;
}

function isPainted(style: Style, paint: 'fill' | 'stroke'): boolean {
  return !['none', 'transparent', undefined].includes(style[paint]) && Number(style[`${paint}-opacity`]) !== 0;
}

function isWhite(colour = ''): boolean {
  return /^(white|#fff|#(f[\da-f]){3}|rgb\((\s*(25\d|100%)\s*,?){3}\))$/i.test(colour);
}
