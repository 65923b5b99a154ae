import type { DeviceBuffer } from '../../core/buffer.ts';
import type { List } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';

export type Point = [number, number];

/** A polyline with the inside on its left. A closed one does not repeat its first point. */
export interface Curve {
  points: Point[];
  closed: boolean;
}

/** The coordinates that panels are stored in: a point p is at `origin + spacing p`. */
export interface Frame {
  readonly origin: readonly number[];
  readonly spacing: readonly number[];
}

/** An oriented boundary in the plane, as an unordered list of the parabolic arcs of shaders/lib/panel.wgsl. */
export interface Panels {
  readonly buffer: DeviceBuffer;
  readonly list: List;
  readonly frame: Frame;
}

/** A panel is three points, then the numbers of the joints at its two ends. */
export const PANEL_WORDS = 8;
const START_JOINT = 6;
const END_JOINT = 7;

export function createPanels(
  scope: Scope,
  frame: Frame,
  capacity: number,
  words: Uint32Array = new Uint32Array(0),
): Panels {
  const count = words.length / PANEL_WORDS;
  const buffer = scope.buffer('boundary', words);
  buffer.reserve(4 * PANEL_WORDS * capacity);
  return { buffer, list: scope.list('panel count', Math.max(capacity, count), count), frame };
}

/** Cuts closed polygons into straight panels, none longer than `longest` in the frame's units. */
export function panelsOfPolygons(loops: readonly Point[][], { origin, spacing }: Frame, longest: number): Uint32Array {
  const chains = loops.map((loop) => {
    const corners = loop.map(([x, y]): Point => [(x - origin[0]) / spacing[0], (y - origin[1]) / spacing[1]]);
    return corners.flatMap(([x, y], corner) => {
      const [nextX, nextY] = corners[(corner + 1) % corners.length];
      const pieces = Math.max(1, Math.ceil(Math.hypot(nextX - x, nextY - y) / longest));
      return Array.from(
        { length: pieces },
        (_, k): Point => [x + ((nextX - x) * k) / pieces, y + ((nextY - y) * k) / pieces],
      );
    });
  });
  const words = new Uint32Array(PANEL_WORDS * chains.reduce((count, joints) => count + joints.length, 0));
  const floats = new Float32Array(words.buffer);
  let first = 0;
  for (const joints of chains) {
    for (const [joint, [x, y]] of joints.entries()) {
      const next = (joint + 1) % joints.length;
      const [endX, endY] = joints[next];
      floats.set([x, y, (x + endX) / 2, (y + endY) / 2, endX, endY], PANEL_WORDS * (first + joint));
      words.set([first + joint, first + next], PANEL_WORDS * (first + joint) + START_JOINT);
    }
    first += joints.length;
  }
  return words;
}

export async function readPanels({ buffer, list }: Panels): Promise<Uint32Array> {
  const [, , , count] = await list.header.readIntegers(4);
  return buffer.readIntegers(PANEL_WORDS * count);
}

/** Gives the area that closed panels enclose, and their length, in f64. The frame must have one spacing on both axes. */
export function measurePanels(words: Uint32Array, { spacing: [unit] }: Frame): { area: number; length: number } {
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  let area = 0;
  let length = 0;
  for (let panel = 0; panel < floats.length; panel += PANEL_WORDS) {
    const [ax, ay, mx, my, bx, by] = floats.subarray(panel, panel + 6);
    // As Archimedes showed, an arc of a parabola exceeds its two half chords by a third of what they exceed the chord by.
    area += (4 * (ax * my - ay * mx + mx * by - my * bx) - (ax * by - ay * bx)) / 6;
    length += (4 * (Math.hypot(mx - ax, my - ay) + Math.hypot(bx - mx, by - my)) - Math.hypot(bx - ax, by - ay)) / 3;
  }
  return { area: area * unit ** 2, length: length * unit };
}

/** Joins panels into curves. A bent panel gives `samples` points, and a straight one only its start. */
export function curvesOfPanels(words: Uint32Array, { origin, spacing }: Frame, samples: number): Curve[] {
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  const pointOn = (panel: number, t: number): Point => {
    const along = (axis: number): number => {
      const start = floats[panel + axis];
      const middle = floats[panel + 2 + axis];
      const end = floats[panel + 4 + axis];
      return origin[axis] + spacing[axis] * (start + t * (end - start) + 2 * t * (1 - t) * (2 * middle - start - end));
    };
    return [along(0), along(1)];
  };
  const isStraight = (panel: number): boolean =>
    [0, 1].every(
      (axis) => Math.abs(2 * floats[panel + 2 + axis] - floats[panel + axis] - floats[panel + 4 + axis]) < 1e-4,
    );

  const unvisited = new Map<number, number>();
  const ends = new Set<number>();
  for (let panel = 0; panel < words.length; panel += PANEL_WORDS) {
    unvisited.set(words[panel + START_JOINT], panel);
    ends.add(words[panel + END_JOINT]);
  }
  const joints = [...unvisited.keys()];
  const curves: Curve[] = [];
  // Open curves are followed first, from the joints at which no panel ends.
  for (const first of [...joints.filter((joint) => !ends.has(joint)), ...joints]) {
    const points: Point[] = [];
    let last: number | undefined;
    for (let panel = unvisited.get(first); panel !== undefined; panel = unvisited.get(words[panel + END_JOINT])) {
      unvisited.delete(words[panel + START_JOINT]);
      const count = isStraight(panel) ? 1 : samples;
      for (let sample = 0; sample < count; sample++) points.push(pointOn(panel, sample / count));
      last = panel;
    }
    if (last === undefined) continue;
    const closed = words[last + END_JOINT] === first;
    curves.push({ points: closed ? points : [...points, pointOn(last, 1)], closed });
  }
  return curves;
}
