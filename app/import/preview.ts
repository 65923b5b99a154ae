import { cornersOf, normalOf } from '../../src/geometry/meshes.ts';
import { fitted } from '../../src/geometry/polygons.ts';
import type { Samples } from '../../src/geometry/samples.ts';
import type { Mesh } from '../../src/geometry/types.ts';
import { dot, minus } from '../../src/geometry/vectors.ts';
import type { Source } from '../../src/io/source.ts';
import type { Artwork } from '../../src/io/svg/read.ts';
import { fitInSpace } from '../../src/view/framing.ts';
import { COLOUR_MAP, colourOf, PHASE_COLOURS } from '../../src/view/look.ts';
import type { SpaceViewport } from '../../src/view/viewport.ts';
import { type Choice, topDown } from './reading.ts';

type Context = CanvasRenderingContext2D;

const TINT = [43, 111, 224];
const WIDTH = 940;
const HEIGHT = 640;
/** A mesh with more triangles than this is thinned, and what is left is drawn as dots. */
const MAX_TRIANGLES = 60_000;

/** Draws what a file would become. For a 3D array it shows the middle layer. */
export function drawPreview(canvas: HTMLCanvasElement, { source, reading, grey, cut }: Choice, phases?: Samples): void {
  const context = canvas.getContext('2d', { willReadFrequently: true }) as Context;
  const map = COLOUR_MAP.map((hex) => colourOf(hex).map((part) => 255 * part));
  const palette = PHASE_COLOURS.map((hex) => colourOf(hex).map((part) => 255 * part));
  const colourOfGrey = (value: number): number[] => {
    if (reading === 'coefficient') return map[Math.round(255 * value)];
    return TINT.map((part) => (value > cut.threshold === cut.above ? 0.85 * part + 38 * value : 205 + 50 * value));
  };
  Object.assign(canvas, { width: WIDTH, height: HEIGHT });
  if (phases)
    drawSamples(context, phases, (phase) =>
      phase > 0 ? shade(palette[phase % palette.length], phase) : [255, 255, 255],
    );
  else if (grey) drawSamples(context, grey, colourOfGrey);
  else if (source.kind === 'mesh')
    drawMesh(context, source.mesh, fitInSpace(source.bounds, { width: WIDTH, height: HEIGHT }, 1));
  else if (source.kind === 'svg') drawShapes(context, source.artwork.shapes, source);
  else if (source.kind === 'points') drawShapes(context, [{ type: 'outline', loops: [source.points] }], source);
}

/** Lightens a colour by its phase, so that neighbours that share a colour seldom share its shade too. */
function shade(colour: number[], phase: number): number[] {
  return colour.map((part) => part + (255 - part) * 0.09 * (phase % 7));
}

function drawSamples(
  context: Context,
  { cells, values }: Samples,
  colourOfValue: (value: number) => readonly number[],
): void {
  const [width, height, depth = 1] = cells;
  const first = width * height * Math.floor(depth / 2);
  const image = new ImageData(width, height);
  topDown({ cells, values: values.subarray(first) }).forEach((value, pixel) => {
    image.data.set(colourOfValue(value).slice(0, 3), 4 * pixel);
    image.data[4 * pixel + 3] = 255;
  });
  Object.assign(context.canvas, { width, height });
  context.putImageData(image, 0, 0);
}

function drawShapes(context: Context, shapes: Artwork['shapes'], { bounds }: Source): void {
  const { min, max } = fitted(minus(bounds.max, bounds.min), { min: [0, 0], max: [WIDTH, HEIGHT] }, 0.9);
  const scale = (max[0] - min[0]) / (bounds.max[0] - bounds.min[0]);
  Object.assign(context, {
    fillStyle: `rgb(${TINT})`,
    strokeStyle: `rgb(${TINT})`,
    lineCap: 'round',
    lineJoin: 'round',
  });
  for (const shape of shapes) {
    context.globalCompositeOperation = shape.op === 'subtract' ? 'destination-out' : 'source-over';
    context.beginPath();
    for (const line of shape.type === 'stroke' ? [shape.points] : shape.loops) {
      for (const [index, [x, y]] of line.entries())
        context[index === 0 ? 'moveTo' : 'lineTo'](
          min[0] + scale * (x - bounds.min[0]),
          max[1] - scale * (y - bounds.min[1]),
        );
    }
    if (shape.type === 'outline') context.fill(shape.rule);
    else Object.assign(context, { lineWidth: scale * shape.width }).stroke();
  }
}

/** Draws the triangles from the farthest to the nearest (the painter's algorithm). */
function drawMesh(context: Context, mesh: Mesh, viewport: SpaceViewport): void {
  const count = mesh.triangles.length / 3;
  const stride = Math.ceil(count / MAX_TRIANGLES);
  const triangles = Array.from({ length: Math.floor(count / stride) }, (_, index) => cornersOf(mesh, index * stride));
  const depths = new Map(
    triangles.map((corners) => [corners, corners.reduce((sum, corner) => sum + dot(corner, viewport.forward), 0)]),
  );
  Object.assign(context, { lineWidth: stride > 1 ? 6 : 1, lineJoin: 'round' });
  for (const corners of triangles.sort((a, b) => Number(depths.get(b)) - Number(depths.get(a)))) {
    const normal = normalOf(corners);
    const light =
      Math.abs(dot(normal, minus(viewport.up, viewport.forward))) / Math.SQRT2 / (Math.hypot(...normal) || 1);
    context.fillStyle =
      context.strokeStyle = `rgb(${TINT.map((part) => (0.6 + 0.4 * light) * part + 70 * light ** 2)})`;
    context.beginPath();
    for (const corner of corners) context.lineTo(...viewport.project(corner));
    context.closePath();
    context.fill();
    context.stroke();
  }
}
