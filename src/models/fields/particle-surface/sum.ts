import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { inSpace } from '../../../../gpu/core/grid.ts';
import type { Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { chain } from '../../../../gpu/ops/basic/chain.ts';
import { nextSmooth } from '../../../../gpu/ops/fft/factors.ts';
import { fourier } from '../../../../gpu/ops/fft/fft.ts';
import pointsShader from '../../../../shaders/models/fields/particle-surface/points.wgsl';
import type { Vector } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { droppedShares, type Kernel } from './kernels.ts';
import { type Cube, factorsOf, type Particles, spectrumOf, spectrumPass } from './spectrum.ts';

export interface Request {
  readonly centre: readonly number[];
  readonly period: number;
  readonly kernel: Kernel;
  /** The relative error of the field, in L2 over the cube. */
  readonly tolerance: number;
  /** Takes so many modes along each axis, whatever the error. */
  readonly modes?: number;
}

/** At each point, one after another. A gradient has a number for each axis, and a Hessian for each pair. */
export type Readings = Record<
  'points' | 'values' | 'properties' | 'gradients' | 'hessians' | 'meanCurvatures' | 'gaussianCurvatures',
  Float64Array
>;

/** By dimensions. In 3D the fine grid of more would not fit the buffer that WebGPU guarantees. */
const MOST_MODES: Record<number, number> = { 2: 512, 3: 96 };
/** The words of a `Reading` of shaders/models/fields/particle-surface/points.wgsl. */
const READING_WORDS = 28;

/** Gives the spectrum of a group, which a caller may have kept. */
export type SpectrumStore = (group: number, key: string, make: () => Promise<Float32Array>) => Promise<Float32Array>;

/** A sum of kernels to a stated error, after Bajaj and Siddavanahalli (2005). Each group of particles keeps its own modes. */
export class KernelSum {
  /** The fewest modes along an axis that meet the tolerance. */
  modes = 0;
  /** An estimate of the error with those. */
  error = 0;
  /** Of the spline, along each axis. */
  readonly cells: number;
  readonly coefficients: DeviceBuffer;
  private readonly total: DeviceBuffer;

  private constructor(
    private readonly scope: Scope,
    private readonly request: Request,
    /** It has the modes that the lemma guarantees. */
    readonly cube: Cube,
    private readonly spectra: readonly DeviceBuffer[],
    /** The energy that even those drop, if the particles' phases are unrelated there. */
    private readonly beyond: number,
    /** What the property has been multiplied by. */
    readonly balance: number,
  ) {
    const axes = cube.centre.length;
    this.cells = nextSmooth(2 * cube.modes);
    this.total = scope.buffer('spectrum', 8 * cube.modes ** axes);
    this.coefficients = scope.buffer('spline', 8 * this.cells ** axes);
  }

  /** Call `place` next. */
  static async create(
    scope: Scope,
    groups: readonly Particles[],
    request: Request,
    store: SpectrumStore = (_, __, make) => make(),
  ): Promise<KernelSum> {
    const { centre, period, kernel, tolerance } = request;
    const axes = centre.length;
    let least = period;
    let squares = 0;
    let sum = 0;
    let energy = 0;
    let property = 0;
    for (const { size, weight, property: carried } of groups) {
      for (let at = 0; at < size.length; at++) {
        if (!(size[at] > 0))
          throw new InputError(`sizes: a particle has the radius ${size[at]}. Give each a positive one.`);
        const height = weight[at] * kernel.heightOf(size[at]);
        least = Math.min(least, size[at]);
        squares = squares + height ** 2;
        sum = sum + Math.abs(height);
        energy = energy + height ** 2 * kernel.energy * (size[at] / period) ** axes;
        property = property + carried[at] ** 2;
      }
    }
    const dropped = droppedShares(kernel, least / period, axes, Math.max(request.modes ?? 0, MOST_MODES[axes]));
    const enough = dropped.findIndex((share) => share <= ((tolerance / 3) ** 2 * squares) / (sum ** 2 || 1));
    const cube = {
      centre,
      period,
      modes: request.modes ?? Math.max(8, enough < 0 ? MOST_MODES[axes] : 2 * enough + 2),
    };
    const balance = 2 ** Math.round(Math.log2(squares / property) / 2) || 1;
    const scale = Number.isFinite(balance) ? balance : 1;
    const spectra = [];
    for (const [index, group] of groups.entries())
      spectra.push(
        scope.buffer(
          'spectrum',
          await store(index, JSON.stringify([cube, scale]), () => spectrumOf(scope.gpu, cube, kernel, group, scale)),
        ),
      );
    return new KernelSum(scope, request, cube, spectra, energy * dropped[cube.modes / 2 - 1], scale);
  }

  /** Sums the groups, each moved by an offset. That is a phase, so no particle is spread again, and nothing drifts. */
  place(offsets: readonly Vector[]): Promise<void> {
    const { cube, total, cells } = this;
    const { centre, period, modes } = cube;
    const axes = centre.length;
    const kept = modes / 2;
    return withScope(this.scope.gpu, async (scope) => {
      const layers = axes === 3 ? modes : 1;
      const shells = scope.buffer('energies', 4 * kept * layers);
      const adding = this.spectra.map((source, group) => {
        const phaseOf = (mode: number, axis: number): number =>
          (-2 * Math.PI * mode * (offsets[group]?.[axis] ?? 0)) / period;
        const factors = scope.buffer(
          'phases',
          factorsOf(cube, (mode, axis) => [Math.cos(phaseOf(mode, axis)), Math.sin(phaseOf(mode, axis))]),
        );
        return spectrumPass(
          cube,
          'addShifted',
          modes ** axes,
          { factors, source, destination: total },
          {},
          group === 0,
        );
      });
      await scope.run([...adding, spectrumPass(cube, 'sumShell', kept * layers, { source: total, shells })]);
      const energies = new Float64Array(kept);
      for (const [item, energy] of (await shells.readFloats(kept * layers)).entries()) energies[item % kept] += energy;
      const droppedFrom = (shell: number): number => energies.subarray(shell).reduce((a, b) => a + b, this.beyond);
      const errorWith = (shell: number): number => Math.sqrt(droppedFrom(shell) / (droppedFrom(0) || 1));
      const enough = this.request.modes
        ? -1
        : [...energies.keys()].findIndex((shell) => shell > 1 && errorWith(shell) <= 0.9 * this.request.tolerance);
      this.modes = enough < 0 ? modes : 2 * enough;
      this.error = errorWith(this.modes / 2);
      const splineOf = (mode: number): number[] => [
        mode === 0 ? 1 : ((Math.PI * mode) / cells / Math.sin((Math.PI * mode) / cells)) ** 6,
        0,
      ];
      await this.invert(scope, cells, splineOf, this.coefficients);
    });
  }

  /** The field at the nodes of a grid over the whole cube, from its centre on, after so many derivatives along each axis. */
  onPeriod(cells: number, orders: Vector = []): Promise<Float32Array> {
    const count = cells ** this.cube.centre.length;
    const factorOf = (mode: number, axis: number): number[] => {
      const order = orders[axis] ?? 0;
      return [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ][order % 4].map((part) => part * ((2 * Math.PI * mode) / this.cube.period) ** order);
    };
    return withScope(this.scope.gpu, async (scope) => {
      const values = scope.buffer('field', 8 * count);
      await this.invert(scope, cells, factorOf, values);
      return (await values.readFloats(2 * count)).filter((_, at) => at % 2 === 0);
    });
  }

  /** Binds shaders/models/fields/particle-surface/spline.wgsl. */
  splineAt(level: number): Snippet {
    return {
      shaders: [],
      constants: { DIMENSIONS: this.cube.centre.length },
      bind: { coefficients: this.coefficients, spline: { cells: this.cells, level } },
    };
  }

  /** Reads the spline at any points. With a `level`, each first moves on to that surface, by up to twice the `reach`. */
  at(points: ArrayLike<number>, level?: number, reach = this.cube.period / this.cells): Promise<Readings> {
    const { centre, period } = this.cube;
    const axes = centre.length;
    const perCell = this.cells / period;
    const count = points.length / axes;
    return withScope(this.scope.gpu, async (scope) => {
      const inCells = (at: number): number =>
        at % 4 < axes ? perCell * (points[axes * (at >> 2) + (at % 4)] - centre[at % 4]) : 0;
      const readings = scope.buffer('readings', 4 * READING_WORDS * count);
      const spline = this.splineAt(level ?? 1);
      const bind = {
        ...spline.bind,
        readings,
        projection: { steps: level === undefined ? 0 : 2, reach: reach * perCell },
        places: scope.buffer(
          'points',
          new Float32Array(4 * count).map((_, at) => inCells(at)),
        ),
      };
      await scope.run([passesOf({ ...spline, shaders: [pointsShader], bind }, 'points')('readPoint', count, true)]);
      const words = await readings.readFloats(READING_WORDS * count);
      const listOf = (starts: number[], factor: number): Float64Array =>
        new Float64Array(count * starts.length).map(
          (_, at) => factor * words[READING_WORDS * Math.floor(at / starts.length) + starts[at % starts.length]],
        );
      const along = (start: number): number[] => centre.map((_, axis) => start + axis);
      return {
        points: listOf(along(0), 1 / perCell).map((at, index) => at + centre[index % axes]),
        values: listOf([4], 1),
        properties: listOf([5], 1 / this.balance),
        gradients: listOf(along(8), perCell),
        hessians: listOf(
          centre.flatMap((_, axis) => along(12 + 4 * axis)),
          perCell ** 2,
        ),
        meanCurvatures: listOf([24], perCell),
        gaussianCurvatures: listOf([25], perCell ** 2),
      };
    });
  }

  private invert(
    scope: Scope,
    cells: number,
    factorOf: (mode: number, axis: number) => number[],
    result: DeviceBuffer,
  ): Promise<void> {
    const shape = this.cube.centre.map(() => cells);
    const over = cells ** shape.length;
    const factors = scope.buffer('factors', factorsOf(this.cube, factorOf));
    const laying = spectrumPass(
      this.cube,
      'layMode',
      over,
      { factors },
      { kept: this.modes / 2, cells: inSpace(shape, 1) },
    );
    return scope.run(
      chain(scope, this.total, [{ ...laying, bytes: 8 * over }, ...fourier(scope, shape, { inverse: true })], result),
    );
  }
}
