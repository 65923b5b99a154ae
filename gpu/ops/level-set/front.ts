/**
 * A moving front, as a level set in a narrow band. Each step is taken in sub-steps that meet the CFL condition, and the
 * level set is reinitialised to a signed distance whenever the front has moved far enough.
 */
import odometerShader from '../../../shaders/ops/level-set/odometer.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { createField, type Field, type Grid, product } from '../../core/grid.ts';
import { gated, type Pass, type Task } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';
import type { Clock } from '../basic/clock.ts';
import { reduce } from '../basic/reduce.ts';
import { advect, type Motion } from './advect.ts';
import { BAND_WIDTH, Band } from './band.ts';
import { redistance } from './redistance.ts';

/** All that a moving front carries from one step to the next. */
export interface FrontState {
  readonly levelSet: Float32Array;
  readonly crossed: Uint32Array;
  /** The front may have moved this many cells since it was last redistanced. */
  readonly travelled: number;
}

/** The front is redistanced when it has moved this many cells, which keeps WENO's three cells within the band. */
const MAX_TRAVEL = 2;

const ODOMETER = structOf(odometerShader, 'Odometer');

export class Front {
  readonly levelSet: Field;
  readonly band: Band;
  /** Run these passes after changing the level set. */
  readonly redistance: Pass[];
  private readonly work: DeviceBuffer[];
  /** This holds the distance travelled, and is the gate of the redistancing. */
  private readonly odometer: DeviceBuffer;

  /** Without a state, nothing is inside. */
  constructor(
    private readonly scope: Scope,
    grid: Grid,
    state?: FrontState,
  ) {
    const values = state?.levelSet ?? new Float32Array(product(grid.cells)).fill(BAND_WIDTH);
    this.levelSet = createField(scope, 'level set', grid, values);
    this.work = [scope.buffer('level set stage', values), scope.buffer('level set stage', values)];
    this.band = new Band(scope, grid, state?.crossed);
    this.redistance = redistance(this.band, this.levelSet.buffer, this.work);
    this.odometer = scope.buffer('odometer', ODOMETER.pack({ isDue: false, travelled: state?.travelled ?? 0 }));
  }

  /** Makes the tasks of one step. `prepare` runs at the start of each sub-step, and may compute the speed. */
  step(clock: Clock, progress: DeviceBuffer, motion: Motion, prepare: readonly Task[] = []): Task[] {
    const { scope, band, odometer } = this;
    const levelSet = this.levelSet.buffer;
    const { bounds, findBounds, advance } = advect(scope, band, levelSet, this.work, clock, motion);
    const maxDepth = scope.buffer('greatest depth', 16);
    const arrays = snippetOf(odometerShader, {
      uses: [band.snippet],
      constants: { MAX_TRAVEL },
      bind: { levelSet, odometer, bounds, maxDepth, progress, clock: clock.state, freshList: band.freshCells.header },
    });
    const control = kernelsOf(odometerShader, { label: 'clock', uses: [arrays] });
    return clock.inSubsteps([...prepare, ...findBounds], bounds, [
      ...advance,
      ...reduce(scope, { label: 'advect', terms: arrays, over: band.cells, operation: 'max', result: maxDepth }),
      control.decideOnRedistancing(1),
      ...gated(odometer, this.redistance),
      control.endRedistancing(1),
    ]);
  }

  async read(): Promise<FrontState> {
    return {
      levelSet: await this.levelSet.buffer.readFloats(product(this.levelSet.grid.cells)),
      crossed: await this.band.crossed.readIntegers(this.band.tileCount),
      travelled: ODOMETER.unpack(await this.odometer.read()).travelled,
    };
  }
}
