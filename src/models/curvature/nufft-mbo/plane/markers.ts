import type { SnippetOf } from '../../../../../gpu/core/bind.ts';
import { kernelsOf, snippetOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { gated, type Pass, type Snippet } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../../gpu/ops/basic/chain.ts';
import { scan } from '../../../../../gpu/ops/basic/scan.ts';
import type { Frame, Panels } from '../../../../../gpu/ops/contour/panels.ts';
import { gaussianWeights } from '../../../../../gpu/ops/diffusion/blur.ts';
import { fourier } from '../../../../../gpu/ops/fft/fft.ts';
import fitShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/fit.wgsl';
import frontShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/marker-front.wgsl';
import markersShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/markers.wgsl';
import raysShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/rays.wgsl';
import { lengthOf, type Polygons, resample } from '../../../../geometry/polygons.ts';
import { erf } from '../../../shared/special.ts';
import { roundUpLength } from '../common/spectrum.ts';
import { SPACING } from './box.ts';
import type { FreeSpaceHeat } from './heat.ts';

/** A ray reaches this many node spacings, or 2 sqrt(dt), to each side. The paper's 5 sqrt(dt) spoils its own table. */
export const REACH = 2 / SPACING;
export const MAX_MARKERS = 2 ** 16;

/** There are so many `loops` of `length` markers each, in node spacings. */
export interface Loops {
  readonly loops: number;
  readonly length: number;
  /** The positions, x and y in turn. For a run under way, all the tangents follow. */
  readonly points: Float32Array;
  /** Whether the markers are the front. At first they only stand near it, and the exact polygon is the source. */
  readonly onFront: boolean;
}

interface Move {
  readonly heat: FreeSpaceHeat;
  readonly threshold: DeviceBuffer;
  readonly panels: Panels;
  /** Wraps the passes that depend on the threshold in the search for it, if there is one. */
  atThreshold(trial: Pass[]): Pass[];
  /** These passes take the step if the markers cannot. */
  readonly fallback: Pass[];
}

const PER_MARKER = { label: 'markers', heavy: true };

/** Algorithm 2 of Jiang, Wang and Wang (2017). Each list of passes does nothing once the markers have handed over. */
export class Markers {
  readonly count: number;
  /** Filters the points that the rays found into `curve`, and differentiates them. */
  readonly fit: Pass[];
  /** This gate is open once the markers are the front. */
  private readonly onFront: DeviceBuffer;
  /** This gate is open while the markers move the front. */
  private readonly tracking: DeviceBuffer;
  /** This gate is open once the contour moves it instead. */
  private readonly contouring: DeviceBuffer;
  private readonly curve: DeviceBuffer;
  private readonly roots: DeviceBuffer;
  private readonly snippet: SnippetOf<typeof markersShader> & Snippet<'REACH'>;

  constructor(
    private readonly scope: Scope,
    private readonly start: Loops,
  ) {
    const { length, loops, points, onFront } = start;
    this.count = length * loops;
    this.curve = scope.buffer('markers', points);
    this.curve.reserve(16 * this.count);
    this.roots = scope.buffer('moved markers', points);
    this.onFront = scope.buffer('on front', Uint32Array.of(Number(onFront)));
    this.tracking = scope.buffer('tracking', Uint32Array.of(1));
    this.contouring = scope.buffer('contouring', 4);
    this.snippet = snippetOf(markersShader, {
      constants: { REACH },
      bind: {
        curve: this.curve,
        loops: { length, markers: this.count },
        markersFailed: scope.buffer('failure flag', 4),
      },
    });
    const stages = [
      ...fourier(scope, [length], { batch: loops }),
      this.filter(),
      ...fourier(scope, [length], { batch: 2 * loops, inverse: true }),
    ];
    this.fit = chain(scope, this.roots, stages, this.curve).map((pass) => ({ ...pass, label: 'fit markers' }));
  }

  /** Replaces the heat's sources by the markers. */
  feed(heat: FreeSpaceHeat): Pass[] {
    const kernels = kernelsOf(frontShader, {
      ...PER_MARKER,
      uses: [this.snippet, heat.sources],
      bind: { written: heat.count.header },
    });
    return gated(this.onFront, [kernels.sourceOfMarker(this.count)]);
  }

  /** Spaces the markers evenly, and moves each along its normal to where the heat equals the threshold. */
  move({ heat, threshold, panels, atThreshold, fallback }: Move): Pass[] {
    const { scope, count, roots, onFront, tracking, contouring } = this;
    const distances = scope.buffer('arc lengths', 4 * (count + 1));
    const rays = kernelsOf(raysShader, {
      ...PER_MARKER,
      uses: [this.snippet, heat.snippet],
      bind: { distances, rays: scope.buffer('rays', 16 * count), roots, threshold },
    });
    const front = kernelsOf(frontShader, {
      ...PER_MARKER,
      uses: [this.snippet],
      bind: { roots, panels: panels.buffer, written: panels.list.header, onFront, tracking, contouring },
    });
    return [
      ...gated(tracking, [
        rays.measureChord(count),
        ...scan(scope, distances, count, 'markers'),
        rays.castRay(count),
        ...atThreshold([rays.findRoot(count), ...this.fit, front.panelOfMarker(count)]),
      ]),
      front.chooseMode(1),
      ...gated(contouring, fallback),
    ];
  }

  async isTracking(): Promise<boolean> {
    return (await this.tracking.readIntegers(1))[0] === 1;
  }

  /** Reads the markers as they are now, unless they have handed over. */
  async read(): Promise<Loops | undefined> {
    if (!(await this.isTracking())) return undefined;
    const [onFront] = await this.onFront.readIntegers(1);
    return { ...this.start, points: await this.curve.readFloats(4 * this.count), onFront: onFront === 1 };
  }

  /**
   * Unfiltered markers blow up within some twenty steps in f32. Of N modes, m is damped by erfc(48 |m| / N - 18) / 2.
   */
  private filter(): Stage {
    const { length } = this.start;
    const { count } = this;
    const factors = new Float32Array(2 * length);
    for (let index = 0; index < length; index++) {
      const mode = 2 * index < length ? index : index - length;
      const damping = (1 - erf((48 * Math.abs(mode)) / length - 18)) / (2 * length);
      factors.set([damping, (damping * 2 * Math.PI * mode) / length], 2 * index);
    }
    const bind = { factors: this.scope.buffer('marker filter', factors) };
    const kernels = kernelsOf(fitShader, { label: 'markers', bind, deferred: ['source', 'destination'] });
    return { ...kernels.filterMode(count), bytes: 16 * count };
  }
}

/**
 * Places markers near the outline of a drawing, at most sqrt(dt) / 4 apart, unless that takes too many. They only aim the
 * first rays, so they are smoothed over sqrt(dt), as the first step will smooth the outline itself.
 */
export function seedMarkers(polygons: Polygons, { origin, spacing: [unit] }: Frame): Loops | undefined {
  const rootOfStep = unit / SPACING;
  const longest = polygons.reduce((max, loop) => Math.max(max, lengthOf(loop)), 0);
  const length = roundUpLength(Math.max(64, (4 * longest) / rootOfStep));
  if (polygons.length === 0 || length * polygons.length > MAX_MARKERS) return undefined;
  const points = polygons.flatMap((loop) => {
    const even = resample(loop, length);
    const weights = gaussianWeights(Math.min((rootOfStep * length) / lengthOf(loop), length / 8) ** 2);
    const smoothed = (marker: number, axis: number): number => {
      const at = (offset: number): number => even[(marker + offset + length) % length][axis] - origin[axis];
      return weights.reduce((sum, weight, k) => sum + weight * (k === 0 ? at(0) : at(k) + at(-k)), 0) / unit;
    };
    return even.flatMap((_, marker) => [smoothed(marker, 0), smoothed(marker, 1)]);
  });
  return { loops: polygons.length, length, points: Float32Array.from(points), onFront: false };
}
