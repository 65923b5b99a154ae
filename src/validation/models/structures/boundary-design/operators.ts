import { kernelsOf } from '../../../../../gpu/core/bind.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import { createProgress } from '../../../../../gpu/core/progress.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { boxSolver } from '../../../../../gpu/ops/elastic/box.ts';
import { crossingsOf } from '../../../../../gpu/ops/immersed/crossings.ts';
import { immersedBody } from '../../../../../gpu/ops/immersed/lame.ts';
import lameShader from '../../../../../shaders/ops/immersed/lame.wgsl';
import type { Check } from '../../../support/check.ts';
import { atMost } from '../../../support/reading.ts';
import { largestError } from '../../../support/statistics.ts';

/** C is the ratio μ / (λ + μ) of the Lamé constants. */
const C = 0.4;

type Displacement = (x: number, y: number) => number[];

/** Applies the Navier operator C Δu + grad div u at a point, by central differences. */
function navierStencil(u: Displacement, x: number, y: number): number[] {
  return [0, 1].map((axis) => {
    const other = 1 - axis;
    const secondInX = u(x + 1, y)[axis] + u(x - 1, y)[axis] - 2 * u(x, y)[axis];
    const secondInY = u(x, y + 1)[axis] + u(x, y - 1)[axis] - 2 * u(x, y)[axis];
    const mixed =
      (u(x + 1, y + 1)[other] - u(x + 1, y - 1)[other] - u(x - 1, y + 1)[other] + u(x - 1, y - 1)[other]) / 4;
    return C * (secondInX + secondInY) + (axis === 0 ? secondInX : secondInY) + mixed;
  });
}

export const operatorChecks: Check[] = [
  {
    name: 'the corrected stencils',
    source: 'Closed form: the stencils are exact for a cubic that is cut off at a circle.',
    run: (gpu) =>
      withScope(gpu, async (scope) => {
        const grid = { cells: [32, 32], min: [-16.2, -15.9], spacing: [1, 1], periodic: false };
        const nodes = Array.from({ length: 32 ** 2 }, (_, node) => centreOf(grid, node));
        const levelSetAt = (x: number, y: number): number => Math.hypot(x, y) - 9;
        const cubic = (x: number, y: number): number[] => [
          0.3 + x / 20 + (x * y) / 200 + (x ** 3 - 2 * x * x * y + 3 * y ** 3) / 4000,
          -0.2 - y / 30 + (x * x) / 300 + (2 * x ** 3 + 3 * x * y * y - y ** 3) / 4000,
        ];
        const cutOff = (x: number, y: number): number[] => (levelSetAt(x, y) < 0 ? cubic(x, y) : [0, 0]);
        const levelSet = scope.buffer(
          'level set',
          Float32Array.from(nodes, ([x, y]) => levelSetAt(x, y)),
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
        const fitted = scope.buffer('cubic', Float32Array.from(nodes.flatMap(([x, y]) => cutOff(x, y))));
        const kernels = kernelsOf(lameShader, {
          label: 'jumps',
          uses: [body.snippet],
          bind: { fitted, bodyForces: none, boxForces },
        });
        await scope.run([
          ...crossings.find,
          kernels.findFittedJumps(crossings.list, { bind: { jumps: none, foundJumps: jumps } }),
          kernels.findBoxForce(nodes.length, { bind: { jumps } }),
        ]);
        // The corrections must make up what the plain differences miss.
        const missed = nodes.flatMap(([x, y]) =>
          navierStencil(cutOff, x, y).map(
            (plain, axis) => plain - (levelSetAt(x, y) < 0 ? navierStencil(cubic, x, y)[axis] : 0),
          ),
        );
        const corrections = await boxForces.readFloats(missed.length);
        return [
          atMost(
            'largest error of a correction',
            largestError(corrections, (index) => missed[index]),
            1e-5,
          ),
        ];
      }),
  },
  {
    name: 'the solver in the box',
    source: 'Closed form: a mode of sines and cosines, whose forces follow from the stencil.',
    run: (gpu) =>
      withScope(gpu, async (scope) => {
        const waveX = (3 * Math.PI) / 64;
        const waveY = (2 * Math.PI) / 32;
        const mode = (x: number, y: number): number[] => [
          Math.sin(waveX * x) * Math.cos(waveY * y),
          -0.6 * Math.cos(waveX * x) * Math.sin(waveY * y),
        ];
        const nodes = Array.from({ length: 64 * 32 }, (_, node) => [(node % 64) + 0.5, Math.floor(node / 64) + 0.5]);
        const forces = scope.buffer('forces', Float32Array.from(nodes.flatMap(([x, y]) => navierStencil(mode, x, y))));
        const displacements = scope.buffer('displacements', forces.bytes);
        await scope.run(boxSolver(scope, [64, 32], C)(forces, displacements));
        const exact = nodes.flatMap(([x, y]) => mode(x, y));
        const solved = await displacements.readFloats(exact.length);
        return [
          atMost(
            'largest error of the displacement',
            largestError(solved, (index) => exact[index]),
            1e-5,
          ),
        ];
      }),
  },
];
