import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { type Pass, repeated, type Task } from '../../../../gpu/core/pass.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { label } from '../../../../gpu/ops/contour/label.ts';
import { redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import surveyShader from '../../../../shaders/models/curvature/surface-diffusion/survey.wgsl';
import volumesShader from '../../../../shaders/models/curvature/surface-diffusion/volumes.wgsl';
import { zeroIsosurfaceOf } from '../../shared/front.ts';
import { regroup, SAFE_GAP, type Survey } from './grouping.ts';
import { type Layer, MOST_BODIES, WHOLE } from './layer.ts';
import { moving, type spareOf, updateLayer } from './motion.ts';

/** What the host remembers from one step to the next. */
export type Ledger = {
  /** How many bodies there are. */
  count: number;
  /** The least gap within a layer when they were last dealt out. */
  gap: number;
  wasThin: number;
  /** The greatest curvature of the latest step, in that of a circle of one cell. */
  sharpest: number;
};

/** They are dealt out again when two in a layer have come this much nearer. */
const APPROACH = 0.7;

/** Keeps the bodies apart in their layers, and each at its volume. */
export class Bodies {
  readonly status: DeviceBuffer;
  /** For each body, its excess over its target and a working sum. */
  readonly accounts: DeviceBuffer;
  ledger: Ledger = { count: 0, gap: SAFE_GAP, wasThin: 0, sharpest: 0 };
  private readonly shifts: DeviceBuffer;
  private readonly labels: DeviceBuffer;
  private readonly pieces: DeviceBuffer;
  private programs?: Record<'settle' | 'recount' | 'correct', Program> & { label: Program[] };

  /** With one layer, all that is in it counts as one body. */
  constructor(
    private readonly scope: Scope,
    private readonly layers: readonly Layer[],
    private readonly spare: ReturnType<typeof spareOf>,
    private readonly keepsVolume: boolean,
  ) {
    this.status = scope.buffer('status', 32);
    this.accounts = scope.buffer('volumes of the bodies', 8 * MOST_BODIES);
    this.shifts = scope.buffer('shifts of the bodies', 4 * MOST_BODIES);
    this.labels = spare.nextOwners;
    this.pieces = scope.buffer('count of pieces', 16);
  }

  private get nodes(): number {
    return product(this.layers[0].levelSet.grid.cells);
  }

  /** Compiles what only the host runs, so that no step has to. */
  async prepare(): Promise<void> {
    const { scope, layers, spare, nodes } = this;
    const before = scope.buffer('levels before redistancing', 4 * nodes);
    const settle = layers.flatMap((layer) => {
      const { band, levelSet } = layer;
      const pass = (kernel: string, from: DeviceBuffer, to: DeviceBuffer): Pass => ({
        ...band.pass('regroup', kernel, moving({ levelSet: from, nextLevels: to })),
        over: nodes,
      });
      return [
        ...repeated(2, [pass('continueCell', levelSet.buffer, before), pass('continueCell', before, levelSet.buffer)]),
        ...redistance(band, levelSet.buffer, [spare.nextLevels, spare.nextOwners]),
        pass('keepCell', before, levelSet.buffer),
        ...repeated(10, updateLayer(layer, spare, 'regroup', 'claimCell')),
      ];
    });
    const recount = [
      ...layers.flatMap((layer) => [
        ...layer.band.find(layer.levelSet.buffer),
        { ...this.pass(layer, 'tallyNode'), over: nodes },
      ]),
      this.findShifts(),
    ];
    const labelling = layers.map(({ levelSet }) =>
      scope.compile(label(scope, zeroIsosurfaceOf(levelSet), this.labels, this.pieces)),
    );
    this.programs = {
      settle: await scope.compile(settle),
      recount: await scope.compile(recount),
      correct: await scope.compile(this.correction()),
      label: await Promise.all(labelling),
    };
  }

  /** What follows the motion of a step. */
  tasks(progress: DeviceBuffer): Task[] {
    const { layers, status } = this;
    const survey = layers.flatMap(({ band, levelSet, owners }, index) => {
      const second = layers[(index + 1) % layers.length].levelSet.buffer;
      const third = layers[(index + 2) % layers.length].levelSet.buffer;
      const fourth = layers[(index + 3) % layers.length].levelSet.buffer;
      const own = { shaders: [surveyShader], constants: { HAS_LAYERS: layers.length > 1 } };
      return [
        band.pass('survey', 'surveyCell', {
          ...own,
          bind: { levelSet: levelSet.buffer, owners, second, third, fourth, status },
        }),
        band.pass('survey', 'markCell', { ...own, bind: { levelSet: levelSet.buffer, progress } }),
      ];
    });
    return [...this.correction(), ...survey, { label: 'regroup', host: () => this.review() }];
  }

  /** Counts the volumes afresh from the level sets. Each body's excess becomes that given, or else 0. */
  async recount(accounts: Uint32Array = new Uint32Array(2 * MOST_BODIES)): Promise<void> {
    await this.programs?.recount.run();
    this.accounts.write(accounts);
  }

  /** Finds the bodies in the layers, and deals them out anew. Those of a fresh drawing have no targets yet. */
  async regroup(isFresh = false): Promise<void> {
    const { layers, nodes } = this;
    const accounts = new Uint32Array(2 * MOST_BODIES);
    if (layers.length > 1) {
      const surveys: Survey[] = [];
      for (const [index, { levelSet, owners, counted }] of layers.entries()) {
        this.programs?.label[index].submit();
        const [labels, ...others] = await Promise.all(
          [this.labels, owners, counted].map((buffer) => buffer.readIntegers(nodes)),
        );
        surveys.push({
          levelSet: await levelSet.buffer.readFloats(nodes),
          labels,
          owners: others[0],
          counted: others[1],
        });
      }
      const excess = new Int32Array(await this.accounts.read()).filter((_, word) => word % 2 === 0);
      const { layers: dealt, bodies, narrowestGap } = regroup(layers[0].levelSet.grid, surveys, excess);
      for (const [index, { levelSet, owners, counted }] of layers.entries()) {
        levelSet.buffer.write(dealt[index].levelSet);
        owners.write(dealt[index].owners);
        counted.write(new Uint32Array(nodes));
      }
      // The sums wrap round, and what is left of them is small.
      for (const [body, { target }] of bodies.entries()) accounts[2 * body] = -Math.round(target);
      this.ledger = { ...this.ledger, count: bodies.length, gap: narrowestGap };
    }
    if (layers.length > 1) this.accounts.write(accounts);
    await this.programs?.settle.run();
    await (isFresh || !this.keepsVolume ? this.recount() : this.programs?.recount.run());
    await this.programs?.correct.run();
  }

  /** Reads the signs that the step has left. It is rare that they call for more. */
  private async review(): Promise<void> {
    const words = await this.status.readIntegers(5);
    this.status.write(new Uint32Array(5));
    const [, sharpest, , , nearness] = new Float32Array(words.buffer);
    const [, , isThin, isStale] = words;
    const { gap, wasThin, count } = this.ledger;
    this.ledger = { ...this.ledger, wasThin: isThin, sharpest };
    if (isStale) return this.regroup();
    if (this.layers.length === 1) return;
    if (16 - nearness < APPROACH * gap || ((isThin || wasThin) && (await this.countPieces()) !== count))
      await this.regroup();
  }

  private async countPieces(): Promise<number> {
    let count = 0;
    for (const program of this.programs?.label ?? []) {
      program.submit();
      count += (await this.pieces.readFloats(1))[0];
    }
    return count;
  }

  /** Shifts each body's level set until its volume is its target. */
  private correction(): Pass[] {
    const { layers } = this;
    const tally = [...layers.map((layer) => this.pass(layer, 'tallyCell')), this.findShifts()];
    const shift = layers.map((layer) => this.pass(layer, 'shiftCell'));
    return [
      ...repeated(this.keepsVolume ? 3 : 0, [...tally, ...shift]),
      ...layers.flatMap(({ band, levelSet }) => band.find(levelSet.buffer)),
      ...tally,
    ];
  }

  private pass({ band, levelSet, owners, counted }: Layer, kernel: string): Pass {
    const { accounts, shifts } = this;
    const bind: Pass['bind'] =
      kernel === 'shiftCell'
        ? { shifted: levelSet.buffer, shifts }
        : { levelSet: levelSet.buffer, counted, accounts, shifts };
    return band.pass('volumes', kernel, { shaders: [volumesShader], constants: { WHOLE }, bind: { owners, ...bind } });
  }

  private findShifts(): Pass {
    return { ...this.pass(this.layers[0], 'findShift'), over: MOST_BODIES };
  }
}
