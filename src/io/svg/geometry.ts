import svgpath from 'svgpath';
import { between, minus, plus } from '../../geometry/vectors.ts';
import { InputError } from '../../messages/errors.ts';
import type { Element } from './tree.ts';

/** A subpath is a run of Bézier curves, each with all of its control points. A line has two. */
export interface Subpath {
  readonly curves: number[][][];
  closed: boolean;
}

const PIXELS: Readonly<Record<string, number>> = { mm: 96 / 25.4, cm: 96 / 2.54, in: 96, pt: 96 / 72, pc: 16 };

/** Converts an SVG length to pixels. A percentage is taken of `whole`. */
export function lengthOf(text: string | undefined, whole = 0, fallback = 0): number {
  const number = Number.parseFloat(text ?? '');
  if (!Number.isFinite(number)) return fallback;
  return number * (text?.trim().endsWith('%') ? whole / 100 : (PIXELS[text?.trim().slice(-2) ?? ''] ?? 1));
}

/** Returns the path data of an element that is a shape. `page` has the width and the height that percentages are of. */
export function pathOf({ name, attributes }: Element, page: readonly number[]): string | undefined {
  const across = (key: string): number => lengthOf(attributes[key], page[0]);
  const down = (key: string): number => lengthOf(attributes[key], page[1]);
  const { r, rx = r, ry = r, d, points } = attributes;
  const radii = [lengthOf(rx ?? ry, page[0]), lengthOf(ry ?? rx, page[1])];
  switch (name) {
    case 'path':
      return d;
    case 'line':
      return `M${across('x1')} ${down('y1')}L${across('x2')} ${down('y2')}`;
    case 'polyline':
    case 'polygon':
      return points?.trim() && `M${points}${name === 'polygon' ? 'Z' : ''}`;
    case 'circle':
    case 'ellipse':
      return roundedBox(across('cx') - radii[0], down('cy') - radii[1], 2 * radii[0], 2 * radii[1], radii);
    case 'rect':
      return roundedBox(across('x'), down('y'), across('width'), down('height'), radii);
    default:
      return undefined;
  }
}

function roundedBox(x: number, y: number, width: number, height: number, radii: number[]): string | undefined {
  if (!(width > 0 && height > 0)) return undefined;
  const a = Math.min(radii[0], width / 2);
  const b = Math.min(radii[1], height / 2);
  const corner = (right: number, down: number): string => `a${a} ${b} 0 0 1 ${right * a} ${down * b}`;
  const across = width - 2 * a;
  const along = height - 2 * b;
  return `M${x + a} ${y}h${across}${corner(1, 1)}v${along}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-along}${corner(1, -1)}Z`;
}

export function subpathsOf(data: string, transform: string): Subpath[] {
  const path = svgpath(data);
  const { err } = path as { err?: string };
  if (err) throw new InputError(`A path in the SVG is damaged (${err.replace('SvgPath: ', '')}). Export it again.`);
  const subpaths: Subpath[] = [];
  path
    .abs()
    .unshort()
    .unarc()
    .transform(transform)
    .iterate(([command, ...numbers], _, x, y) => {
      const kind = command.toUpperCase();
      if (kind === 'M' || subpaths.at(-1)?.closed) subpaths.push({ curves: [], closed: false });
      const last = subpaths[subpaths.length - 1];
      let flat = numbers as number[];
      if (kind === 'H') flat = [flat[0], y];
      if (kind === 'V') flat = [x, flat[0]];
      const points = Array.from({ length: flat.length / 2 }, (_, index) => flat.slice(2 * index, 2 * index + 2));
      if (kind === 'Z') last.closed = true;
      else if (kind !== 'M') last.curves.push([[x, y], ...points]);
    });
  return subpaths.filter(({ curves }) => curves.length > 0);
}

/** Points along a subpath, whose chords stray from it by at most `tolerance`. */
export function flatten({ curves }: Subpath, tolerance: number): number[][] {
  const pointAt = (controls: number[][], t: number): number[] =>
    controls.length === 1
      ? controls[0]
      : pointAt(
          controls.slice(1).map((point, index) => between(controls[index], point, t)),
          t,
        );
  const along = (controls: number[][]): number[][] => {
    const bends = controls
      .slice(2)
      .map((point, index) =>
        Math.hypot(...plus(minus(point, controls[index + 1]), minus(controls[index], controls[index + 1]))),
      );
    const count = Math.ceil(Math.sqrt((0.75 * Math.max(0, ...bends)) / tolerance)) || 1;
    return Array.from({ length: count }, (_, index) => pointAt(controls, (index + 1) / count));
  };
  return [curves[0][0], ...curves.flatMap(along)];
}

/** Returns how much a transform enlarges lengths, on average. */
export function scaleOf(transform: string): number {
  const [[origin, right], [, up]] = subpathsOf('M0 0L1 0L0 1', transform)[0].curves;
  const [a, b] = minus(right, origin);
  const [c, d] = minus(up, origin);
  return Math.sqrt(Math.abs(a * d - b * c));
}
