import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Point } from '../../../../geometry/types.ts';
import { sumOf } from '../../../../models/shared/phases.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { distanceBetween } from '../../../support/fields.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { measuresAt, radiusOfDisc, type Setup, simulate } from '../../../support/simulate.ts';

function inCells(cells: number[], shapes: Shape[], params: Params): Setup {
  return { model: 'junctions', domain: { min: [0, 0], max: cells, cells }, shapes, params };
}

async function volumesAt(gpu: Gpu, setup: Setup, steps: number[]): Promise<number[][]> {
  return (await measuresAt(gpu, setup, steps)).map(({ volumes }) => volumes as number[]);
}

const toward = (degrees: number): Point => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
const dot = (a: readonly number[], b: readonly number[]): number => a[0] * b[0] + a[1] * b[1];

/** The 120 degrees about a direction, from the point (32, 32) to beyond the box. */
function sector(degrees: number, phase: number): Shape {
  const rim = [-60, 0, 60].map((turn) => toward(degrees + turn).map((along) => 32 + 200 * along));
  return { type: 'polygon', points: [[32, 32], ...rim], phase };
}

/** The line normal . x = offset from which points stray least. */
function fitLine(points: Point[]): { normal: Point; offset: number } {
  const mean = [0, 1].map((axis) => sumOf(points.map((point) => point[axis])) / points.length);
  const moment = (a: number, b: number): number => sumOf(points.map((p) => (p[a] - mean[a]) * (p[b] - mean[b])));
  const normal = toward(90 + (90 / Math.PI) * Math.atan2(2 * moment(0, 1), moment(0, 0) - moment(1, 1)));
  return { normal, offset: dot(normal, mean) };
}

/** The point nearest to some lines, by least squares. */
function meetingOf(lines: ReturnType<typeof fitLine>[]): Point {
  const moment = (a: number, b: number): number => sumOf(lines.map(({ normal }) => normal[a] * normal[b]));
  const xx = moment(0, 0);
  const xy = moment(0, 1);
  const yy = moment(1, 1);
  const [x, y] = [0, 1].map((axis) => sumOf(lines.map(({ normal, offset }) => normal[axis] * offset)));
  return [(yy * x - xy * y) / (xx * yy - xy * xy), (xx * y - xy * x) / (xx * yy - xy * xy)];
}

export const checks: Check[] = [
  {
    name: 'a junction travels down a channel',
    source: 'closed form: the travelling wave with angles of 120 degrees has the speed π/3W',
    async run(gpu) {
      const halves = [0, 1].map(
        (k): Shape => ({ type: 'box', min: [16 * k, 0], max: [16 * k + 16, 44], phase: k + 1 }),
      );
      const [early, late] = await volumesAt(gpu, inCells([32, 56], halves, { dt: 4 }), [60, 120]);
      const speed = (late[0] - early[0]) / 32 / 240;
      return [
        near('speed over the exact one', speed / (Math.PI / 96), 1, 0.04),
        near('sum of the areas, in cells', sumOf(late), 32 * 56, 0.01),
      ];
    },
  },
  {
    name: 'pair speeds carry a junction along',
    source: 'closed form: with F_ij = V·(e_j - e_i)/√3, three sectors about the directions e_i move as one, at V',
    async run(gpu) {
      const directions = [90, 210, 330];
      const along = directions.map((degrees) => dot([0.6, 0.3], toward(degrees)) / Math.sqrt(3));
      const speeds = along.map((own) => along.map((other) => other - own));
      const setup = inCells([64, 64], directions.map(sector), { dt: 0.5, curvature: 0, speeds });
      const outline = await simulate(gpu, setup, async (simulation) => {
        await simulation.step(40);
        return simulation.outline();
      });
      // The advancing tip rounds off into an arc of radius Ft, which meets the arms Ft tan(30°) = 7 cells from the
      // corner.
      const points = outline
        .flatMap((curve) => curve.points)
        .filter((point) => Math.abs(distanceBetween(point, [44, 38]) - 13) < 5);
      const arms = [30, 150, 270].map((degrees) =>
        points.filter(([x, y]) => dot([x - 44, y - 38], toward(degrees)) > 3),
      );
      const [x, y] = meetingOf(arms.map(fitLine));
      return [near('shift along x, in cells', x - 32, 12, 0.5), near('shift along y, in cells', y - 32, 6, 0.5)];
    },
  },
  {
    name: 'a disc under curvature and a pair speed',
    source: "closed form: R' = F - 1/R gives t = (R - R0)/F + ln((FR - 1)/(FR0 - 1))/F²",
    async run(gpu) {
      const speed = 0.2;
      const radius = 10;
      const disc: Shape = { type: 'ball', center: [24.3, 23.8], radius };
      const speeds = [
        [0, -speed],
        [speed, 0],
      ];
      const [[, volume]] = await volumesAt(gpu, inCells([48, 48], [disc], { dt: 2, speeds }), [30]);
      const grown = radiusOfDisc(volume);
      const time = (grown - radius) / speed + Math.log((speed * grown - 1) / (speed * radius - 1)) / speed ** 2;
      return [near('the time at which the exact circle has the measured radius', time, 60, 3)];
    },
  },
  {
    name: 'a disc cut in three',
    source: 'von Neumann (1952) and Mullins (1956): a grain of three sides loses area at the rate π',
    full: true,
    async run(gpu) {
      const outside: Shape = { type: 'formula', inside: '26 - hypot(x - 32, y - 32)', op: 'subtract' };
      const shapes = [sector(90, 1), sector(210, 2), sector(330, 3), outside];
      const [early, late] = await measuresAt(gpu, inCells([64, 64], shapes, { dt: 4 }), [10, 35]);
      const [before, after] = [early, late].map(({ volumes }) => (volumes as number[]).slice(1));
      const errors = before.map((volume, grain) => Math.abs((volume - after[grain]) / (100 * Math.PI) - 1));
      return [
        atMost('largest relative error of the rate', Math.max(...errors), 0.04),
        exactly('bodies', late.bodies, 3),
      ];
    },
  },
];
