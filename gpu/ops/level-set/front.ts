import odometerShader from '../../../shaders/ops/level-set/odometer.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { createField, type Field, type Grid, product } from '../../core/grid.ts';
import { combine, gated, type Pass, type Task } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Clock } from '../basic/clock.ts';
import { reduce } from '../basic/reduce.ts';
import { advect, type Motion } from './advect.ts';
import { BAND_WIDTH, Band } from './band.ts';
import { redistance } from './redistance.ts';

/** All that a moving front carries from one step to the next. */
export interface FrontState {
  readonly levelSet: Float32Array;
  readonly crossed: Uint32Array;
  /** The cells that it may have moved since it was last redistanced. */
  readonly travelled: number;
}

/** The front is redistanced after this many cells, which keeps WENO's three cells within the band. */
const TRAVEL = 2;

/** A front as a level set in a narrow band. */
export class Front {
  readonly levelSet: Field;
  readonly band: Band;
  /** Run this after changing the levels. */
  readonly redistance: Pass[];
  private readonly work: DeviceBuffer[];
  /** Whether to redistance, and the distance travelled. */
  private readonly odometer: DeviceBuffer;

  /** Without a state, nothing is inside. */
  constructor(
    private readonly scope: Scope,
    grid: Grid,
    state?: FrontState,
  ) {
    const values = state?.levelSet ?? new Float32Array(product(grid.cells)).fill(BAND_WIDTH);
    this.levelSet = createField(scope, 'level set', grid, values);
    this.work = [0, 1].map(() => scope.buffer('level set stage', values));
    this.band = new Band(scope, grid, state?.crossed);
    this.redistance = redistance(this.band, this.levelSet.buffer, this.work);
    this.odometer = scope.buffer('odometer', Float32Array.of(0, state?.travelled ?? 0));
  }

  /** One step, in stable sub-steps. `prepare` runs at the start of each, and may compute the speed. */
  step(clock: Clock, progress: DeviceBuffer, motion: Motion, prepare: readonly Task[] = []): Task[] {
    const { scope, band, odometer } = this;
    const levelSet = this.levelSet.buffer;
    const { bounds, findBounds, advance } = advect(scope, band, levelSet, this.work, clock, motion);
    const deepest = scope.buffer('deepest level', 16);
    const own = (bind: Pass['bind']) => ({
      shaders: [odometerShader],
      constants: { TRAVEL },
      bind: { levelSet, ...bind },
    });
    const control = (kernel: string): Pass => ({
      ...band.pass(
        'clock',
        kernel,
        own({ odometer, bounds, deepest, progress, clock: clock.state, freshList: band.freshCells.header }),
      ),
      over: 1,
      heavy: true,
    });
    return clock.inSubsteps([...prepare, ...findBounds], bounds, [
      ...advance,
      ...reduce(scope, {
        label: 'advect',
        terms: combine(band.snippet, own({})),
        over: band.cells,
        operation: 'max',
        result: deepest,
      }),
      control('readOdometer'),
      ...gated(odometer, this.redistance),
      control('shutOdometer'),
    ]);
  }

  async read(): Promise<FrontState> {
    return {
      levelSet: await this.levelSet.buffer.readFloats(product(this.levelSet.grid.cells)),
      crossed: await this.band.crossed.readIntegers(this.band.tileCount),
      travelled: (await this.odometer.readFloats(2))[1],
    };
  }
}
