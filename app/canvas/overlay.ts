import type { Curve, Domain, Shape } from '../../src/index.ts';
import type { Marks, Pen } from '../../src/models/model.ts';
import { boxLoop, ellipseLoop } from '../../src/scene/polygons.ts';
import { PALETTES, PENS } from '../../src/simulation/render.ts';
import { formatShort, withMinus } from '../format.ts';
import type { AppState } from '../store.ts';
import { toScreen, toWorld, type Viewport } from './camera.ts';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

const INKS = {
  light: { ...PALETTES.light, axis: '#c5ccd6', text: '#5d6775', exact: '#c2570c', mark: '#1b2230' },
  dark: { ...PALETTES.dark, axis: '#38414f', text: '#98a3b3', exact: '#ffb066', mark: '#e7ebf1' },
};

/** Draws the thin things that lie over the picture: axes, earlier outlines, the exact solution, and wet ink. */
export class Overlay {
  private readonly ink: (typeof INKS)[keyof typeof INKS];

  /** `weight` scales the widths of lines, for a picture larger than the screen. */
  constructor(
    private readonly context: Context,
    private readonly viewport: Viewport,
    dark: boolean,
    private readonly weight = 1,
  ) {
    this.ink = INKS[dark ? 'dark' : 'light'];
    context.lineCap = 'round';
    context.lineJoin = 'round';
  }

  /** What an exported picture shows as well. */
  annotations({ view, record, marks, time, model }: AppState): void {
    const { trail } = record;
    const colour = view.field && model?.fields[view.field]?.within !== 'outside' ? '#ffffff' : this.ink.line;
    if (view.trail) {
      for (const [index, curves] of trail.entries()) {
        this.context.globalAlpha = Math.max(0.1, 0.42 * 0.88 ** (trail.length - 1 - index));
        this.stroke(curves, colour, 1);
      }
      this.context.globalAlpha = 1;
    }
    if (view.exact) this.stroke(record.exactAt?.(time).curves ?? [], this.ink.exact, 1.5, [5, 6]);
    for (const each of marks) this.marks(each);
  }

  /** The box, with ticks along its left and lower sides. Ticks stay on screen when those sides leave it. */
  axes(domain: Domain): void {
    const { context, viewport, ink } = this;
    this.stroke([{ points: boxLoop(domain), closed: true }], ink.axis, 1, domain.boundary === 'wall' ? [] : [3, 4]);
    const [left, bottom] = toScreen(viewport, domain.min);
    const [x0, y0] = [Math.max(left, 44), Math.min(bottom, viewport.height - 24)];
    const [lowest, highest] = [toWorld(viewport, [x0, y0]), toWorld(viewport, [viewport.width, 0])];
    const interval = roundInterval(70 * viewport.pixelSize);
    context.font = '11px "Inter Variable", system-ui, sans-serif';
    context.fillStyle = ink.text;
    for (const axis of [0, 1]) {
      context.textAlign = axis === 0 ? 'center' : 'right';
      context.textBaseline = axis === 0 ? 'top' : 'middle';
      const last = Math.min(domain.max[axis], highest[axis]) / interval + 1e-6;
      for (let tick = Math.ceil(lowest[axis] / interval - 1e-6); tick <= last; tick++) {
        const [x, y] = toScreen(viewport, [tick * interval, tick * interval]);
        const label = withMinus(formatShort(tick * interval, 10));
        if (axis === 0) context.fillRect(x - 0.5, y0, 1, 4);
        else context.fillRect(x0 - 4, y - 0.5, 4, 1);
        context.fillText(label, axis === 0 ? x : x0 - 8, axis === 0 ? y0 + 8 : y);
      }
    }
  }

  /** A shape that is being drawn, or that the run has not taken up yet. */
  draft(shape: Shape, pen: Pen): void {
    const { context, ink } = this;
    const colour = shape.op === 'subtract' ? ink.text : pen === 'region' ? ink.line : PENS[pen].line;
    context.globalAlpha = 0.4;
    if (shape.type === 'stroke') {
      // A stroke of one point has no length, and would not be drawn.
      const points = [shape.points[0], ...shape.points].map(([x, y], index) => [
        x + (index === 0 ? this.viewport.pixelSize / 50 : 0),
        y,
      ]);
      this.stroke([{ points, closed: false }], colour, shape.width / this.viewport.pixelSize);
    } else {
      const outline = [{ points: outlineOf(shape), closed: true }];
      this.trace(outline);
      context.fillStyle = colour;
      context.fill();
      context.globalAlpha = 1;
      this.stroke(outline, colour, 1.5, shape.op === 'subtract' ? [4, 5] : []);
    }
    context.globalAlpha = 1;
  }

  /** The brush's outline round a point of the screen. */
  brush([x, y]: readonly number[], width: number): void {
    this.context.beginPath();
    this.context.arc(x, y, width / this.viewport.pixelSize / 2, 0, 2 * Math.PI);
    this.paintLine(this.ink.text, 1, []);
  }

  private marks({ dots = [], lines = [] }: Marks): void {
    const { context } = this;
    this.stroke(
      lines.map((points) => ({ points, closed: false })),
      `${this.ink.mark}70`,
      0.75,
    );
    context.fillStyle = this.ink.mark;
    const side = 2.5 * this.weight;
    for (const dot of dots) {
      const [x, y] = toScreen(this.viewport, dot);
      context.fillRect(x - side / 2, y - side / 2, side, side);
    }
  }

  private stroke(curves: readonly Polyline[], colour: string, width: number, dashes: number[] = []): void {
    this.trace(curves);
    this.paintLine(colour, width, dashes);
  }

  private paintLine(colour: string, width: number, dashes: number[]): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width * this.weight;
    this.context.setLineDash(dashes.map((dash) => dash * this.weight));
    this.context.stroke();
  }

  /** Points within a pixel of the one before are passed over. */
  private trace(curves: readonly Polyline[]): void {
    this.context.beginPath();
    for (const { points, closed } of curves) {
      let [lastX, lastY] = [0, 0];
      for (const [index, point] of points.entries()) {
        const [x, y] = toScreen(this.viewport, point);
        if (index === 0) this.context.moveTo(x, y);
        else if (index === points.length - 1 || Math.abs(x - lastX) + Math.abs(y - lastY) > 1.5)
          this.context.lineTo(x, y);
        else continue;
        [lastX, lastY] = [x, y];
      }
      if (closed) this.context.closePath();
    }
  }
}

type Polyline = Pick<Curve, 'closed'> & { readonly points: readonly (readonly number[])[] };

function outlineOf(shape: Shape): number[][] {
  if (shape.type === 'ball') return ellipseLoop(shape.center, [shape.radius, shape.radius], 0, 256);
  if (shape.type === 'ellipse') return ellipseLoop(shape.center, shape.radii, shape.rotation ?? 0, 256);
  if (shape.type === 'polygon') return shape.points;
  return 'min' in shape ? boxLoop(shape) : [];
}

/** The least of 1, 2 or 5 times a power of ten that is at least `length`. */
function roundInterval(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([1, 2, 5].find((factor) => factor * power >= length) ?? 10);
}
