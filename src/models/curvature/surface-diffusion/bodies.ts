import type { KernelsOf } from '../../../../gpu/core/bind.ts';
import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { type Pass, repeated, type Task } from '../../../../gpu/core/pass.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { label } from '../../../../gpu/ops/contour/label.ts';
import { redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import surveyShader from '../../../../shaders/models/curvature/surface-diffusion/survey.wgsl';
import volumesShader from '../../../../shaders/models/curvature/surface-diffusion/volumes.wgsl';
import { zeroIsosurfaceOf } from '../../shared/front.ts';
import { type LayerData, regroup, SAFE_GAP } from './grouping.ts';
import { type Layer, layerKernels, MAX_BODIES, PARTS_PER_CELL, type Spare, updateLayer } from './layer.ts';

/** What the CPU remembers about the bodies from one step to the next. */
export interface GroupingRecord {
  readonly count: number;
  /** The narrowest gap within a layer when the bodies were last grouped, in cells. */
  readonly gap: number;
  /** This is 1 if the step before saw a neck or a gap so thin that the bodies may have changed. */
  readonly wasThin: number;
  /** The largest curvature of the latest step, per cell. */
  readonly maxCurvature: number;
}

const STATUS = structOf(surveyShader, 'Status');
/** The bodies are grouped again when a gap within a layer has shrunk to this fraction of what it was. */
const APPROACH = 0.7;
/** This many steps of Newton's method correct the volumes. */
const NEWTON_STEPS = 3;

/** Keeps the bodies apart in their layers, and each at its volume. With one layer, all that is in it is one body. */
export class Bodies {
  /** Holds the `Status` of shaders/models/curvature/surface-diffusion/status.wgsl. */
  readonly status: DeviceBuffer;
  /** Holds a `VolumeError` for each body. */
  readonly volumeErrors: DeviceBuffer;
  record: GroupingRecord = { count: 0, gap: SAFE_GAP, wasThin: 0, maxCurvature: 0 };
  private readonly shifts: DeviceBuffer;
  private readonly pieceCount: DeviceBuffer;
  private readonly nodeCount: number;
  private programs?: Record<'redistance' | 'recount' | 'correct', Program> & { label: Program[] };

  constructor(
    private readonly scope: Scope,
    private readonly layers: readonly Layer[],
    private readonly spare: Spare,
    private readonly keepsVolume: boolean,
  ) {
    this.status = scope.buffer('status', STATUS.bytes);
    this.volumeErrors = scope.buffer('volume errors', 8 * MAX_BODIES);
    this.shifts = scope.buffer('shifts of the bodies', 4 * MAX_BODIES);
    this.pieceCount = scope.buffer('count of pieces', 16);
    this.nodeCount = product(layers[0].levelSet.grid.cells);
  }

  /** Compiles the programs that regrouping runs, so that no step has to. Call this before anything else. */
  async compile(): Promise<void> {
    const { scope, layers, spare, nodeCount } = this;
    const before = scope.buffer('level set before redistancing', 4 * nodeCount);
    const redistanceAll = layers.flatMap((layer) => {
      const levelSet = layer.levelSet.buffer;
      const kernels = layerKernels(layer, 'regroup');
      const forth = { bind: { levelSet, nextLevelSet: before } };
      const back = { bind: { levelSet: before, nextLevelSet: levelSet } };
      return [
        ...repeated(2, [kernels.extrapolateCell(nodeCount, forth), kernels.extrapolateCell(nodeCount, back)]),
        ...redistance(layer.band, levelSet, [spare.nextLevelSet, spare.nextOwners]),
        kernels.keepUnchangedCell(nodeCount, back),
        ...repeated(10, updateLayer(layer, spare, 'regroup', 'spreadOwner')),
      ];
    });
    const recount = [
      ...layers.flatMap((layer) => [
        ...layer.band.find(layer.levelSet.buffer),
        this.volumeKernels(layer).tallyNode(nodeCount),
      ]),
      this.volumeKernels(layers[0]).findShift(MAX_BODIES),
    ];
    // The labels of the connected pieces go into a spare array.
    const labelling = layers.map(({ levelSet }) =>
      scope.compile(label(scope, zeroIsosurfaceOf(levelSet), spare.nextOwners, this.pieceCount)),
    );
    this.programs = {
      redistance: await scope.compile(redistanceAll),
      recount: await scope.compile(recount),
      correct: await scope.compile(this.correctVolumes()),
      label: await Promise.all(labelling),
    };
  }

  /** Gives the passes that shift each body's level set until it has its target volume, and count the volumes again. */
  correctVolumes(): Pass[] {
    const { layers } = this;
    const tally = [
      ...layers.map((layer) => this.volumeKernels(layer).tallyCell(layer.band.cells)),
      this.volumeKernels(layers[0]).findShift(MAX_BODIES),
    ];
    const shift = layers.map((layer) => this.volumeKernels(layer).shiftCell(layer.band.cells));
    return [
      ...repeated(this.keepsVolume ? NEWTON_STEPS : 0, [...tally, ...shift]),
      ...layers.flatMap(({ band, levelSet }) => band.find(levelSet.buffer)),
      ...tally,
    ];
  }

  /** Gives the tasks that look for a change of topology on the GPU, and then let the CPU regroup if there is one. */
  regroupIfNeeded(progress: DeviceBuffer): Task[] {
    const { layers, status } = this;
    const survey = layers.flatMap(({ band, levelSet, owners }, index) => {
      const other = (offset: number): DeviceBuffer => layers[(index + offset) % layers.length].levelSet.buffer;
      const kernels = kernelsOf(surveyShader, {
        label: 'survey',
        uses: [band.snippet],
        constants: { HAS_LAYERS: layers.length > 1 },
        bind: {
          levelSet: levelSet.buffer,
          owners,
          second: other(1),
          third: other(2),
          fourth: other(3),
          status,
          progress,
        },
      });
      return [kernels.surveyCell(band.cells), kernels.markPresentIfInside(band.cells)];
    });
    return [...survey, { label: 'regroup', host: () => this.review() }];
  }

  /** Counts the volumes afresh from the level sets. The bodies' errors then become those given, or else 0. */
  async recount(volumeErrors: Uint32Array = new Uint32Array(2 * MAX_BODIES)): Promise<void> {
    await this.programs?.recount.run();
    this.volumeErrors.write(volumeErrors);
  }

  /** Finds the bodies and assigns them to the layers anew. With `resetsTargets` each keeps the volume that it has now. */
  async regroup({ resetsTargets = false } = {}): Promise<void> {
    if (this.layers.length > 1) await this.reassignLayers();
    await this.programs?.redistance.run();
    if (resetsTargets || !this.keepsVolume) await this.recount();
    else await this.programs?.recount.run();
    await this.programs?.correct.run();
  }

  private async reassignLayers(): Promise<void> {
    const { layers, nodeCount } = this;
    const old: LayerData[] = [];
    for (const [index, layer] of layers.entries()) {
      this.programs?.label[index].submit();
      const [levelSet, labels, owners, counted] = await Promise.all([
        layer.levelSet.buffer.readFloats(nodeCount),
        this.spare.nextOwners.readIntegers(nodeCount),
        layer.owners.readIntegers(nodeCount),
        layer.counted.readIntegers(nodeCount),
      ]);
      old.push({ levelSet, labels, owners, counted });
    }
    const excess = new Int32Array(await this.volumeErrors.read()).filter((_, word) => word % 2 === 0);
    const grouping = regroup(layers[0].levelSet.grid, old, excess);
    for (const [index, { levelSet, owners, counted }] of layers.entries()) {
      levelSet.buffer.write(grouping.layers[index].levelSet);
      owners.write(grouping.layers[index].owners);
      counted.write(new Uint32Array(nodeCount));
    }
    // Each excess starts at minus the target, and the recount adds the volume. Both wrap round, but their sum is small.
    const volumeErrors = new Uint32Array(2 * MAX_BODIES);
    for (const [body, { target }] of grouping.bodies.entries()) volumeErrors[2 * body] = -Math.round(target);
    this.volumeErrors.write(volumeErrors);
    this.record = { ...this.record, count: grouping.bodies.length, gap: grouping.narrowestGap };
  }

  /** Reads the flags that the step has left. It is rare that they call for more. */
  private async review(): Promise<void> {
    const status = STATUS.unpack(await this.status.read());
    this.status.write(new Uint32Array(STATUS.bytes / 4));
    const { gap, wasThin, count } = this.record;
    this.record = { ...this.record, wasThin: status.isThin, maxCurvature: floatOfBits(status.maxCurvature) };
    if (status.isStale) return this.regroup();
    if (this.layers.length === 1) return;
    // The GPU keeps 16 less the gap, so that an atomic maximum finds the narrowest.
    const hasApproached = 16 - floatOfBits(status.nearness) < APPROACH * gap;
    const mayHaveSplit = status.isThin || wasThin;
    if (hasApproached || (mayHaveSplit && (await this.countPieces()) !== count)) await this.regroup();
  }

  private async countPieces(): Promise<number> {
    let count = 0;
    for (const program of this.programs?.label ?? []) {
      program.submit();
      count += (await this.pieceCount.readFloats(1))[0];
    }
    return count;
  }

  private volumeKernels({ band, levelSet, owners, counted }: Layer): KernelsOf<typeof volumesShader> {
    const { volumeErrors, shifts } = this;
    return kernelsOf(volumesShader, {
      label: 'volumes',
      uses: [band.snippet],
      constants: { PARTS_PER_CELL },
      bind: { levelSet: levelSet.buffer, shifted: levelSet.buffer, owners, counted, volumeErrors, shifts },
    });
  }
}

function floatOfBits(bits: number): number {
  return new Float32Array(Uint32Array.of(bits).buffer)[0];
}
