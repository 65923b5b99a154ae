import { centreOf } from '../../../../../gpu/core/grid.ts';
import { combine } from '../../../../../gpu/core/pass.ts';
import { createProgress } from '../../../../../gpu/core/progress.ts';
import { passesOf } from '../../../../../gpu/core/reach.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { boxSolver } from '../../../../../gpu/ops/elastic/box.ts';
import { crossingsOf } from '../../../../../gpu/ops/immersed/crossings.ts';
import { immersedBody } from '../../../../../gpu/ops/immersed/lame.ts';
import { atMost, type Check } from '../../../support/check.ts';

const C = 0.4;

/** C Δu + grad div u at a place, by central differences. */
function differencesOf(u: (x: number, y: number) => number[], x: number, y: number): number[] {
  return [0, 1].map((own) => {
    const [alongX, alongY] = [u(x + 1, y)[own] + u(x - 1, y)[own], u(x, y + 1)[own] + u(x, y - 1)[own]].map(
      (sum) => sum - 2 * u(x, y)[own],
    );
    const mixed =
      (u(x + 1, y + 1)[1 - own] - u(x + 1, y - 1)[1 - own] - u(x - 1, y + 1)[1 - own] + u(x - 1, y - 1)[1 - own]) / 4;
    return C * (alongX + alongY) + [alongX, alongY][own] + mixed;
  });
}

const largestGap = (a: ArrayLike<number>, b: readonly number[]): number =>
  Math.max(...b.map((value, at) => Math.abs(value - a[at])));

export const operatorChecks: Check[] = [
  {
    name: 'the corrected stencils',
    source: 'they are exact for a cubic that is cut off at a circle, to the rounding of f32',
    run: (gpu) =>
      withScope(gpu, async (scope) => {
        const grid = { cells: [32, 32], min: [-16.2, -15.9], spacing: [1, 1], periodic: false };
        const places = Array.from({ length: 32 ** 2 }, (_, node) => centreOf(grid, node));
        const levelAt = (x: number, y: number): number => Math.hypot(x, y) - 9;
        const cubic = (x: number, y: number): number[] => [
          0.3 + x / 20 + (x * y) / 200 + (x ** 3 - 2 * x * x * y + 3 * y ** 3) / 4000,
          -0.2 - y / 30 + (x * x) / 300 + (2 * x ** 3 + 3 * x * y * y - y ** 3) / 4000,
        ];
        const cutOff = (x: number, y: number): number[] => (levelAt(x, y) < 0 ? cubic(x, y) : [0, 0]);
        const levelSet = scope.buffer(
          'level set',
          Float32Array.from(places, ([x, y]) => levelAt(x, y)),
        );
        const crossings = crossingsOf(scope, { grid, margin: [6, 6], levelSet, walls: levelSet, degree: 3 });
        const body = immersedBody(
          scope,
          grid,
          crossings,
          { mu: C, lambda: 1 - C },
          { tolerance: 1, limit: 1, progress: createProgress(scope) },
        );
        const jumps = scope.buffer('jumps', 32 * crossings.list.capacity);
        const none = scope.buffer('none', 32 * crossings.list.capacity);
        const boxForces = scope.buffer('forces', 32 * crossings.list.capacity);
        const fitted = scope.buffer('cubic', Float32Array.from(places.flatMap(([x, y]) => cutOff(x, y))));
        const pass = (bind: typeof body.snippet.bind) =>
          passesOf(
            combine(body.snippet, { shaders: [], bind: { fitted, bodyForces: none, boxForces, ...bind } }),
            'jumps',
          );
        await scope.run([
          ...crossings.find,
          pass({ jumps: none, foundJumps: jumps })('findFittedJumps', crossings.list),
          pass({ jumps })('findBoxForce', places.length),
        ]);
        // The corrections must make up what the plain differences miss.
        const missed = places.flatMap(([x, y]) =>
          differencesOf(cutOff, x, y).map(
            (plain, own) => plain - (levelAt(x, y) < 0 ? differencesOf(cubic, x, y)[own] : 0),
          ),
        );
        return [atMost('largest error', largestGap(await boxForces.readFloats(missed.length), missed), 1e-5)];
      }),
  },
  {
    name: 'the solver in the box',
    source: 'a mode of sines and cosines',
    run: (gpu) =>
      withScope(gpu, async (scope) => {
        const a = (3 * Math.PI) / 64;
        const b = (2 * Math.PI) / 32;
        const mode = (x: number, y: number): number[] => [
          Math.sin(a * x) * Math.cos(b * y),
          -0.6 * Math.cos(a * x) * Math.sin(b * y),
        ];
        const places = Array.from({ length: 64 * 32 }, (_, node) => [(node % 64) + 0.5, Math.floor(node / 64) + 0.5]);
        const forces = scope.buffer('forces', Float32Array.from(places.flatMap(([x, y]) => differencesOf(mode, x, y))));
        const displacements = scope.buffer('displacements', forces.bytes);
        await scope.run(boxSolver(scope, [64, 32], C)(forces, displacements));
        return [
          atMost(
            'largest error',
            largestGap(
              await displacements.readFloats(2 * places.length),
              places.flatMap(([x, y]) => mode(x, y)),
            ),
            1e-5,
          ),
        ];
      }),
  },
];
