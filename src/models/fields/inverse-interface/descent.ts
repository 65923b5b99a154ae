import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet, type Task } from '../../../../gpu/core/pass.ts';
import { createProgress } from '../../../../gpu/core/progress.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { clear } from '../../../../gpu/ops/basic/copy.ts';
import { reduce, termsBy, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import type { Motion } from '../../../../gpu/ops/level-set/advect.ts';
import { extend } from '../../../../gpu/ops/level-set/extend.ts';
import type { Front } from '../../../../gpu/ops/level-set/front.ts';
import descentShader from '../../../../shaders/models/fields/inverse-interface/descent.wgsl';
import speedShader from '../../../../shaders/models/fields/inverse-interface/speed.wgsl';
import { type Pattern, stateOf } from './state.ts';

export interface Settings {
  readonly pattern: Pattern;
  readonly strip: number;
  readonly smoothing: number;
  readonly solverLimit: number;
}

/** What is known of a guess. With a `flaw` the numbers mean nothing. */
export type Verdict = Record<'cost' | 'misfit' | 'flux' | 'growthRate' | 'solverSteps', number> & {
  flaw?: 'vanished' | 'strip' | 'solver';
};

export interface Descent {
  readonly fields: Record<'potential' | 'adjoint' | 'residual' | 'speed', Field>;
  /** Solves for the potential and the adjoint, and finds the speed. */
  judge(): Promise<Verdict>;
  /** At each crossing of the front: its place, and the slopes of the potential and of the adjoint. */
  slopes(): Promise<{ at: number[]; potential: number; adjoint: number }[]>;
  /** Moves the front at that speed, by so many cells where it is fastest. */
  move(cells: number): Promise<void>;
}

/** Steepest descent of the misfit over the shape of conductors, after Ito, Kunisch and Li (2001). */
export async function descentOf(
  scope: Scope,
  front: Front,
  readings: DeviceBuffer,
  settings: Settings,
): Promise<Descent> {
  const { grid, buffer: levelSet } = front.levelSet;
  const count = product(grid.cells);
  const [unit] = grid.spacing;
  const state = stateOf(scope, front.levelSet, settings.pattern, settings.solverLimit);
  const { list } = state.crossings;
  const shown = createField(scope, 'shown', grid);
  const residual = createField(scope, 'residual', grid);
  const speed = createField(scope, 'speed', grid);
  const adjoints = scope.buffer('adjoint', 8 * count);
  const adjointSources = scope.buffer('its sources', 4 * count);
  const cellSums = scope.buffer('sums', 16);
  const frontSums = scope.buffer('sums', 16);
  const extremes = scope.buffer('extremes', 16);
  const stride = scope.buffer('stride', 16);
  const bind = {
    levelSet,
    readings,
    adjointSources,
    residuals: residual.buffer,
    shown: shown.buffer,
    slopes: scope.buffer('slopes on the front', 8 * list.capacity),
    descent: { strip: settings.strip / unit, unit, smoothing: settings.smoothing },
  };
  const [ofState, ofAdjoint] = [state.potentials, adjoints].map(
    (fitted, WHICH): Snippet =>
      combine(state.region.snippet, { shaders: [descentShader], constants: { WHICH }, bind: { ...bind, fitted } }),
  );
  const sum = (name: string, over: Pass['over'], result: DeviceBuffer): Pass[] =>
    reduce(scope, { label: 'descent', terms: termsBy(ofState, name), over, result });
  const adjoint: Task[] = [
    ...state.region.solverOf(adjointSources, adjoints).tasks,
    ...[ofState, ofAdjoint].map((each) => passesOf(each, 'descent')('findSlope', list)),
    ...sum('frontTerm', list, frontSums),
    clear('descent', speed.buffer),
    ...extend(scope, front.band, levelSet, 0, reached(ofState, 'seedValue'), speed.buffer),
    ...reduce(scope, {
      label: 'descent',
      terms: valuesOf(speed.buffer),
      over: count,
      result: extremes,
      operation: 'max',
    }),
  ];
  const progress = createProgress(scope);
  const motion: Motion = {
    snippet: { shaders: [speedShader], bind: { stride, extremes, speeds: speed.buffer } },
    hasSpeed: true,
    hasVelocity: false,
    curvature: 0,
    scheme: 'weno5',
    courant: 0.85,
  };
  const [solving, adjoining, moving] = await Promise.all([
    scope.compile([
      ...state.tasks,
      passesOf(ofState, 'descent')('compareCell', count),
      ...sum('cellTerm', count, cellSums),
    ]),
    scope.compile(adjoint),
    scope.compile(front.step(new Clock(scope, { time: 0, steps: 0, dt: 1 }, progress), progress, motion)),
  ]);
  const [potential, shownAdjoint] = [ofState, ofAdjoint].map((each) => ({
    ...shown,
    refresh: [passesOf(each, 'show')('showCell', count)],
  }));
  return {
    fields: { potential, adjoint: shownAdjoint, residual, speed },
    async judge() {
      await solving.queue();
      const [[misfit, inside, nearStrip], solverSteps] = await Promise.all([
        cellSums.readFloats(3),
        state.iterations(),
      ]);
      await adjoining.queue();
      const [[length, flux, growthRate], isSolved] = await Promise.all([frontSums.readFloats(3), state.isSolved()]);
      const flaw = inside === 0 ? 'vanished' : nearStrip > 0 ? 'strip' : isSolved ? undefined : 'solver';
      return { cost: misfit + settings.smoothing * length, misfit, flux, growthRate, solverSteps, flaw };
    },
    async slopes() {
      const places = await state.crossings.places();
      const both = await bind.slopes.readFloats(2 * places.length);
      return places.map((place, index) => ({
        at: place.map((along, axis) => grid.min[axis] + (along + 0.5) * unit),
        potential: both[2 * index],
        adjoint: both[2 * index + 1],
      }));
    },
    move(cells) {
      stride.write(Float32Array.of(cells * unit));
      return moving.queue();
    },
  };
}
