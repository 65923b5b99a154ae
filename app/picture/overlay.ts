import { boxLoop } from '../../src/geometry/polygons.ts';
import type { Bounds } from '../../src/geometry/types.ts';
import type { Vector } from '../../src/geometry/vectors.ts';
import type { Domain, Shape } from '../../src/index.ts';
import type { Marks, Polyline } from '../../src/models/core/viewing.ts';
import type { Pen } from '../../src/scene/declaration.ts';
import { type Look, PALETTES, PENS } from '../../src/view/look.ts';
import { handleOf, sketchOf } from '../../src/view/sketch.ts';
import type { Viewport } from '../../src/view/viewport.ts';
import { entryAt } from '../playback/record.ts';
import type { AppState } from '../state/store.ts';
import { type Context, drawPlaneAxes, drawSpaceAxes } from './axes.ts';

const INKS = {
  light: { ...PALETTES.light, text: '#5d6775', exact: '#c2570c', mark: '#1b2230' },
  dark: { ...PALETTES.dark, text: '#98a3b3', exact: '#ffb066', mark: '#e7ebf1' },
};

const MAX_OUTLINES = 40;

/** Returns how the picture looks, with `weight` of its pixels to one of the screen's. */
export function lookOf({ dark, view }: AppState, weight = 1): Look {
  return {
    palette: PALETTES[dark ? 'dark' : 'light'],
    lineWidth: 1.75 * weight,
    field: view.field,
    seeThrough: view.seeThrough,
  };
}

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

  /** Draws the trail, the exact solution and the marks, which an exported picture shows as well. */
  annotations({ view, record, marks, steps, time, model }: AppState): void {
    const trail = record.trail.filter(({ step }) => step <= steps).slice(-MAX_OUTLINES);
    const colour = view.field && model?.fields[view.field]?.within !== 'outside' ? '#ffffff' : this.ink.line;
    if (view.trail) {
      for (const [index, { curves }] of trail.entries()) {
        this.context.globalAlpha = Math.max(0.1, 0.42 * 0.88 ** (trail.length - 1 - index));
        this.stroke(curves, colour, 1);
      }
      this.context.globalAlpha = 1;
    }
    if (view.exact) this.stroke(entryAt(record.laws, steps)?.exactAt?.(time).curves ?? [], this.ink.exact, 1.5, [5, 6]);
    for (const each of marks) this.marks(each);
  }

  /** Names a run in its top left corner. */
  caption(text: string): void {
    const { context, weight } = this;
    context.font = `550 ${16 * weight}px "Inter Variable", system-ui, sans-serif`;
    context.fillStyle = this.ink.paper;
    context.fillRect(0, 0, context.measureText(text).width + 24 * weight, 34 * weight);
    context.fillStyle = this.ink.mark;
    context.fillText(text, 12 * weight, 23 * weight);
  }

  axes(domain: Domain): void {
    const { context, viewport, ink } = this;
    context.font = '11px "Inter Variable", system-ui, sans-serif';
    context.fillStyle = ink.text;
    if (viewport.dimensions === 3) {
      drawSpaceAxes(context, viewport, domain);
      return;
    }
    this.stroke([{ points: boxLoop(domain), closed: true }], ink.rule, 1, domain.boundary === 'wall' ? [] : [3, 4]);
    drawPlaneAxes(context, viewport, domain);
  }

  /** Draws a shape that is being drawn or is selected, or that the run has not taken up yet. */
  draft(shape: Shape, domain: Domain, pen: Pen): void {
    const { context, viewport, ink } = this;
    const penColour = pen === 'region' ? ink.line : PENS[pen].line;
    const colour = shape.op === 'subtract' ? ink.text : penColour;
    const sketch = sketchOf(shape, domain);
    const [part] = 'profile' in shape ? shape.profile : [shape];
    context.globalAlpha = 0.4;
    if (part?.type === 'stroke') {
      this.stroke(sketch, colour, part.width / viewport.pixelSizeAt(handleOf(shape, domain)));
    } else {
      this.trace(sketch);
      context.fillStyle = colour;
      if (viewport.dimensions === 2 && !('data' in shape)) context.fill();
      context.globalAlpha = 1;
      this.stroke(sketch, colour, 1.5, shape.op === 'subtract' ? [4, 5] : []);
    }
    context.globalAlpha = 1;
  }

  /** Draws the point by which a shape can be picked up. */
  handle(shape: Shape, domain: Domain, isSelected: boolean): void {
    this.circle(handleOf(shape, domain), 4);
    this.context.fillStyle = isSelected ? this.ink.line : this.ink.paper;
    this.context.fill();
    this.paintLine(isSelected ? this.ink.paper : this.ink.line, 1.5, []);
  }

  /** Draws the points by which a shape is resized. In the plane its bounds are drawn too. */
  grips(points: readonly Vector[], bounds: Bounds): void {
    const { context, viewport, ink } = this;
    if (viewport.dimensions === 2) this.stroke([{ points: boxLoop(bounds), closed: true }], ink.line, 1);
    context.beginPath();
    for (const [x, y] of points.map((point) => viewport.project(point))) context.rect(x - 3.5, y - 3.5, 7, 7);
    context.fillStyle = ink.paper;
    context.fill();
    this.paintLine(ink.line, 1.25, []);
  }

  /** Draws the brush's outline round a point. */
  brush(point: Vector, width: number): void {
    this.circle(point, Math.max(0, width / this.viewport.pixelSizeAt(point) / 2));
    this.paintLine(this.ink.text, 1, []);
  }

  /** Draws the line about which a drawing will be revolved. */
  revolutionAxis(ends: Vector[]): void {
    this.stroke([{ points: ends, closed: false }], this.ink.line, 1, [10, 4, 1, 4]);
  }

  private circle(centre: Vector, pixels: number): void {
    this.context.beginPath();
    this.context.arc(...this.viewport.project(centre), pixels, 0, 2 * Math.PI);
  }

  private marks({ dots = [], lines = [], labels = [] }: Marks): void {
    const { context } = this;
    this.stroke(
      lines.map((points) => ({ points, closed: false })),
      `${this.ink.mark}70`,
      0.75,
    );
    context.fillStyle = this.ink.mark;
    const side = 2.5 * this.weight;
    for (const dot of dots) {
      const [x, y] = this.viewport.project(dot);
      context.fillRect(x - side / 2, y - side / 2, side, side);
    }
    context.save();
    Object.assign(context, {
      textAlign: 'center',
      textBaseline: 'middle',
      strokeStyle: this.ink.paper,
      lineWidth: 3 * this.weight,
    });
    context.font = `550 ${11 * this.weight}px "Inter Variable", system-ui, sans-serif`;
    for (const { at, text } of labels) {
      context.strokeText(text, ...this.viewport.project(at));
      context.fillText(text, ...this.viewport.project(at));
    }
    context.restore();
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

  /** Adds curves to a new path. Points within a pixel of the one before are passed over. */
  private trace(curves: readonly Polyline[]): void {
    this.context.beginPath();
    for (const { points, closed } of curves) {
      let lastX = 0;
      let lastY = 0;
      for (const [index, point] of points.entries()) {
        const [x, y] = this.viewport.project(point);
        if (index === 0) this.context.moveTo(x, y);
        else if (index === points.length - 1 || Math.abs(x - lastX) + Math.abs(y - lastY) > 1.5)
          this.context.lineTo(x, y);
        else continue;
        lastX = x;
        lastY = y;
      }
      // A line of one point has no length, and would not be drawn.
      if (points.length === 1) this.context.lineTo(lastX + 0.02, lastY);
      if (closed) this.context.closePath();
    }
  }
}
