import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Point } from '../../../../geometry/types.ts';
import { dot, minus } from '../../../../geometry/vectors.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { distanceBetween } from '../../../support/fields.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { inCells, measuresAt, outlinePoints, radiusOfDisc, type Setup, simulate } from '../../../support/simulate.ts';
import { maxAbs, mean, sum } from '../../../support/statistics.ts';

const CENTRE = [32, 32];

async function areasAt(gpu: Gpu, setup: Setup, steps: number[]): Promise<number[][]> {
  return (await measuresAt(gpu, setup, steps)).map(({ volumes }) => volumes as number[]);
}

function direction(degrees: number): Point {
  const angle = (degrees * Math.PI) / 180;
  return [Math.cos(angle), Math.sin(angle)];
}

/** Makes a sector of 120 degrees about a direction, from the centre to beyond the box. */
function sector(degrees: number, phase: number): Shape {
  const rim = [-60, 0, 60].map((turn) => direction(degrees + turn).map((part, axis) => CENTRE[axis] + 200 * part));
  return { type: 'polygon', points: [CENTRE, ...rim], phase };
}

/** A line holds the points x for which normal.x = offset. */
interface Line {
  readonly normal: Point;
  readonly offset: number;
}

function secondMoments(vectors: number[][]): { xx: number; xy: number; yy: number } {
  return {
    xx: sum(vectors.map(([x]) => x * x)),
    xy: sum(vectors.map(([x, y]) => x * y)),
    yy: sum(vectors.map(([, y]) => y * y)),
  };
}

/** Fits a line by total least squares, which is the principal axis of the points. */
function fitLine(points: Point[]): Line {
  const centroid = [mean(points.map(([x]) => x)), mean(points.map(([, y]) => y))];
  const { xx, xy, yy } = secondMoments(points.map((point) => minus(point, centroid)));
  const normal = direction(90 + (90 / Math.PI) * Math.atan2(2 * xy, xx - yy));
  return { normal, offset: dot(normal, centroid) };
}

/** Finds the point nearest to some lines, by least squares. */
function intersection(lines: Line[]): Point {
  const { xx, xy, yy } = secondMoments(lines.map(({ normal }) => normal));
  const x = sum(lines.map(({ normal, offset }) => normal[0] * offset));
  const y = sum(lines.map(({ normal, offset }) => normal[1] * offset));
  const determinant = xx * yy - xy * xy;
  return [(yy * x - xy * y) / determinant, (xx * y - xy * x) / determinant];
}

export const checks: Check[] = [
  {
    name: 'a junction travels down a channel',
    source: 'Closed form: in a channel of width W, the travelling wave with angles of 120 degrees has the speed π/3W.',
    async run(gpu) {
      const width = 32;
      const length = 56;
      const halves: Shape[] = [
        { type: 'box', min: [0, 0], max: [16, 44], phase: 1 },
        { type: 'box', min: [16, 0], max: [32, 44], phase: 2 },
      ];
      const [early, late] = await areasAt(gpu, inCells('junctions', [width, length], halves, { dt: 4 }), [60, 120]);
      const duration = 240;
      const speed = (late[0] - early[0]) / width / duration;
      return [
        near("junction's speed over the exact speed", speed / (Math.PI / (3 * width)), 1, 0.04),
        near('sum of the areas, in cells', sum(late), width * length, 0.01),
      ];
    },
  },
  {
    name: 'pair speeds carry a junction along',
    source: 'Closed form: with F_ij = V·(e_j - e_i)/√3, three sectors about the directions e_i move as one, at V.',
    async run(gpu) {
      const directions = [90, 210, 330];
      const projections = directions.map((degrees) => dot([0.6, 0.3], direction(degrees)) / Math.sqrt(3));
      const speeds = projections.map((own) => projections.map((other) => other - own));
      const setup = inCells('junctions', [64, 64], directions.map(sector), { dt: 0.5, curvature: 0, speeds });
      const outline = await simulate(gpu, setup, async (simulation) => {
        await simulation.step(40);
        return outlinePoints(simulation);
      });
      // The advancing tip rounds off into an arc of radius Ft, which meets the arms Ft tan(30°) = 7 cells from the
      // corner. So the junction is found from the straight arms beyond that.
      const exact = [44, 38];
      const straight = outline.filter((point) => Math.abs(distanceBetween(point, exact) - 13) < 5);
      const arms = [30, 150, 270].map((degrees) =>
        straight.filter((point) => dot(minus(point, exact), direction(degrees)) > 3),
      );
      const shift = minus(intersection(arms.map(fitLine)), CENTRE);
      return [
        near('shift of the junction along x, in cells', shift[0], 12, 0.5),
        near('shift of the junction along y, in cells', shift[1], 6, 0.5),
      ];
    },
  },
  {
    name: 'a disc under curvature and a pair speed',
    source: "Closed form: R' = F - 1/R gives t = (R - R0)/F + ln((FR - 1)/(FR0 - 1))/F².",
    async run(gpu) {
      const speed = 0.2;
      const initial = 10;
      const disc: Shape = { type: 'ball', center: [24.3, 23.8], radius: initial };
      const speeds = [
        [0, -speed],
        [speed, 0],
      ];
      const [areas] = await areasAt(gpu, inCells('junctions', [48, 48], [disc], { dt: 2, speeds }), [30]);
      const final = radiusOfDisc(areas[1]);
      const time = (final - initial) / speed + Math.log((speed * final - 1) / (speed * initial - 1)) / speed ** 2;
      return [near('time at which the exact circle has the measured radius', time, 60, 3)];
    },
  },
  {
    name: 'a disc cut in three',
    source:
      'Closed form: by the law of von Neumann (1952) and Mullins (1956), a three-sided grain loses area at the rate π.',
    full: true,
    async run(gpu) {
      const outside: Shape = { type: 'formula', inside: '26 - hypot(x - 32, y - 32)', op: 'subtract' };
      const shapes = [sector(90, 1), sector(210, 2), sector(330, 3), outside];
      const [early, late] = await measuresAt(gpu, inCells('junctions', [64, 64], shapes, { dt: 4 }), [10, 35]);
      const duration = 100;
      const before = early.volumes as number[];
      const after = late.volumes as number[];
      const errors = [1, 2, 3].map((grain) => (before[grain] - after[grain]) / (duration * Math.PI) - 1);
      return [
        atMost("largest relative error of a grain's rate of shrinking", maxAbs(errors), 0.04),
        exactly('bodies at the end', late.bodies, 3),
      ];
    },
  },
];
