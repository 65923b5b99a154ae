import { onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, gated, type Pass, repeated, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Mixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import balanceShader from '../../../../shaders/models/grains/multiphase/balance.wgsl';
import pressureShader from '../../../../shaders/models/grains/multiphase/pressure.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { radiusOfBall } from '../../shared/special.ts';
import type { MultiphaseParams } from './build.ts';
import { createTallies, type Tally, tallyPass } from './tally.ts';
import { MOST_BUBBLES, wantedVolumes } from './targets.ts';

/** What sets the pressures of the phases. */
export interface Pressures {
  /** For shaders/models/grains/multiphase/pressure.wgsl. */
  readonly snippet: Snippet;
  /** Between which they are to be expected. */
  readonly range: readonly [number, number];
  /** The passes that deal out the cells, given the one that does so at the pressures as they stand. */
  passes(cut: Pass): Pass[];
  /** By phase, above that of phase 0 at the floor. */
  read(): Promise<number[]>;
  save(): Promise<Record<string, Float32Array>>;
  warnings(): Promise<Warning[]>;
}

type Context = BuildContext<MultiphaseParams>;

/** The most cuts in a step. Those after the volumes are met do nothing. */
const ROUNDS = 16;
/** The words of a `Bubble`, and the places of two of them. */
const WORDS = 4;
const PRESSURE = 0;
const GOAL = 1;
/** In cells. Less than this is what rounding leaves of a phase that was painted over. */
const DUST = 0.25;

export function noPressures({ scope }: Context, { grid }: Mixtures): Pressures {
  const bind = { bubbles: scope.buffer('bubbles', 4 * WORDS), gravity: { perCell: 0 } };
  return {
    snippet: combine(onGrid(grid), { shaders: [pressureShader], bind }),
    range: [0, 1],
    passes: (cut) => [cut],
    read: async () => [0],
    save: async () => ({}),
    warnings: async () => [],
  };
}

/** The pressures that give each phase its volume, found on the GPU in every step. */
export function keptVolumes(context: Context, phases: Mixtures, tensions: Snippet, now: readonly Tally[]): Pressures {
  const { scope, domain, params, saved, drawing } = context;
  const { grid } = phases;
  const count = now.length;
  const h = cellSize(domain);
  const cell = product(grid.spacing);
  if (count > MOST_BUBBLES) {
    throw new InputError(
      `params.preserveVolume: volumes can be kept for phases up to ${MOST_BUBBLES - 1}, and this drawing goes up to ` +
        `${count - 1}. Use fewer grains, or turn it off.`,
    );
  }
  // Volumes are taken from the cells only after painting, so that errors cannot build up.
  const goesOn = saved?.arrays.volumes !== undefined && drawing.shapes.length === 0;
  const measured = Float32Array.from(now, ({ volume }) => (volume > DUST ? volume : 0));
  const [volumes, goals, pressures] = goesOn
    ? ['volumes', 'goals', 'pressures'].map((name) => saved.floats(name, count))
    : [measured, measured, new Float32Array(count)];
  const drawn = Array.from(volumes, (volume) => volume * cell);
  const wanted = wantedVolumes(drawn, params.targetVolumes, params.dt, grid.cells.length).map(
    (volume) => volume / cell,
  );

  const words = wanted.flatMap((volume, phase) => [pressures[phase], goals[phase], volume, 0]);
  const bubbles = scope.buffer('bubbles', Float32Array.from(words));
  const gravity = { perCell: params.buoyancy * h * grid.spacing[grid.spacing.length - 1] };
  const snippet = combine(onGrid(grid), { shaders: [pressureShader], bind: { bubbles, gravity } });
  const column = async (word: number): Promise<Float32Array> =>
    (await bubbles.readFloats(WORDS * count)).filter((_, at) => at % WORDS === word);

  const tally = tallyPass(scope, phases, createTallies(scope, MOST_BUBBLES), MOST_BUBBLES);
  const search = scope.buffer('pressure search', 16);
  const balance = {
    count,
    implied: wanted.indexOf(Math.max(...wanted)),
    tau: params.dt / h ** 2,
    rounds: ROUNDS,
    softness: params.softness / (cell * h),
  };
  const system = scope.buffer('pressure system', 4 * MOST_BUBBLES ** 2);
  const solver = combine(snippet, tensions, tally, { shaders: [balanceShader], bind: { balance, search, system } });
  const control = (kernel: string): Pass => ({ ...solver, label: 'pressures', kernel, over: 1, heavy: true });

  const smallest = cell * Math.min(...wanted.filter((volume) => volume > 0));
  const curvature = (grid.cells.length - 1) / radiusOfBall(smallest, grid.cells.length);
  const head = Math.abs(gravity.perCell / h) * grid.cells[grid.cells.length - 1];
  return {
    snippet,
    range: [0 - head / 8, 1.25 * Math.max(1, ...params.tensions.flat()) * curvature + head / 4],
    passes: (cut) => [
      control('beginSearch'),
      ...repeated(ROUNDS, gated(search, [cut, tally, control('improvePressures')])),
    ],
    async read() {
      const all = await column(PRESSURE);
      return Array.from(all, (pressure, phase) => (wanted[phase] > 0 ? (pressure - all[0]) / h : 0));
    },
    save: async () => ({ volumes, goals: await column(GOAL), pressures: await column(PRESSURE) }),
    async warnings() {
      const [, , missed] = await search.readFloats(3);
      const undrawn = params.targetVolumes.findIndex((target, phase) => target > 0 && !(drawn[phase] > 0));
      return [
        missed > 0.05 &&
          `A step missed a volume by ${rounded(missed, 2)} cells. Lower dt, or thicken the thinnest parts.`,
        undrawn >= 0 && `Phase ${undrawn} has a target volume, but is not in the box. Draw it.`,
      ].flatMap((message) => (message ? [{ message }] : []));
    },
  };
}
