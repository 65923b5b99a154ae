import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { combine, gated, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../gpu/ops/basic/chain.ts';
import { scan } from '../../../../gpu/ops/basic/scan.ts';
import type { Frame, Panels } from '../../../../gpu/ops/contour/panels.ts';
import { gaussianWeights } from '../../../../gpu/ops/diffusion/blur.ts';
import { fourier } from '../../../../gpu/ops/fft/fft.ts';
import fitShader from '../../../../shaders/models/curvature/nufft-mbo/fit.wgsl';
import frontShader from '../../../../shaders/models/curvature/nufft-mbo/marker-front.wgsl';
import raysShader from '../../../../shaders/models/curvature/nufft-mbo/rays.wgsl';
import { lengthOf, type Polygons, resample } from '../../../geometry/polygons.ts';
import { erf } from '../../shared/special.ts';
import { roundUpLength, SPACING } from './box.ts';
import type { FreeSpaceHeat } from './heat.ts';

/** How far a ray reaches to each side: 2 sqrt(dt), in node spacings. The paper's 5 sqrt(dt) spoils its own table. */
export const REACH = 2 / SPACING;
export const MOST_MARKERS = 2 ** 16;

/** So many `loops` of `length` markers each, in node spacings. */
export interface Loops {
  readonly loops: number;
  readonly length: number;
  /** The positions, x and y in turn. For a run under way, all the tangents follow. */
  readonly points: Float32Array;
  /** Whether the markers are the front. At first they only stand near it, and the exact polygon is the source. */
  readonly onFront: boolean;
}

/** Algorithm 2 of Jiang, Wang and Wang (2017). Each list of passes does nothing once the markers have handed over. */
export class Markers {
  readonly count: number;
  /** Filters the points that the rays found into `curve`, and differentiates them. */
  readonly fit: Pass[];
  /** Gates: the markers are the front; they move it; the contour moves it instead. */
  private readonly onFront: DeviceBuffer;
  private readonly tracking: DeviceBuffer;
  private readonly contouring: DeviceBuffer;
  private readonly curve: DeviceBuffer;
  private readonly roots: DeviceBuffer;
  private readonly flaws: DeviceBuffer;
  private readonly snippet: Snippet;

  constructor(
    private readonly scope: Scope,
    private readonly start: Loops,
  ) {
    const { length, loops, points, onFront } = start;
    this.count = length * loops;
    this.curve = scope.buffer('markers', points);
    this.curve.reserve(16 * this.count);
    this.roots = scope.buffer('moved markers', points);
    const flag = (name: string, value: boolean): DeviceBuffer => scope.buffer(name, Uint32Array.of(Number(value)));
    this.onFront = flag('on front', onFront);
    this.tracking = flag('tracking', true);
    this.contouring = flag('contouring', false);
    this.flaws = flag('flaws', false);
    this.snippet = {
      shaders: [],
      constants: { REACH },
      bind: { curve: this.curve, loops: { length, markers: this.count } },
    };
    const stages = [
      ...fourier(scope, [length], { batch: loops }),
      this.filter(),
      ...fourier(scope, [length], { batch: 2 * loops, inverse: true }),
    ];
    this.fit = chain(scope, this.roots, stages, this.curve).map((pass) => ({ ...pass, label: 'fit markers' }));
  }

  /** Replaces the heat's sources by the markers. */
  feed(heat: FreeSpaceHeat): Pass[] {
    const own = { shaders: [frontShader], bind: { written: heat.count.header } };
    return gated(this.onFront, [this.pass('sourceOfMarker', heat.sources, own)]);
  }

  /** `atLevel` wraps the passes that depend on the level. `otherwise` takes the step if the markers cannot. */
  move(
    heat: FreeSpaceHeat,
    level: DeviceBuffer,
    panels: Panels,
    atLevel: (trial: Pass[]) => Pass[],
    otherwise: Pass[],
  ): Pass[] {
    const { scope, roots, flaws, onFront, tracking, contouring } = this;
    const distances = scope.buffer('arc lengths', 4 * (this.count + 1));
    const rays = scope.buffer('rays', 16 * this.count);
    const onRays = (kernel: string, bind: Pass['bind']) =>
      this.pass(kernel, heat.snippet, { shaders: [raysShader], bind });
    const onCurve = (kernel: string, bind: Pass['bind']) => this.pass(kernel, { shaders: [frontShader], bind });
    const trial = [
      onRays('findRoot', { rays, roots, level, flaws }),
      ...this.fit,
      onCurve('panelOfMarker', { roots, flaws, panels: panels.buffer, written: panels.list.header }),
    ];
    return [
      ...gated(tracking, [
        onRays('measureChord', { distances }),
        ...scan(scope, distances, this.count, 'markers'),
        onRays('castRay', { distances, rays, flaws }),
        ...atLevel(trial),
      ]),
      { ...onCurve('decide', { flaws, onFront, tracking, contouring }), over: 1 },
      ...gated(contouring, otherwise),
    ];
  }

  async isTracking(): Promise<boolean> {
    return (await this.tracking.readIntegers(1))[0] === 1;
  }

  /** The markers as they are now, unless they have handed over. */
  async read(): Promise<Loops | undefined> {
    if (!(await this.isTracking())) return undefined;
    const [onFront] = await this.onFront.readIntegers(1);
    return { ...this.start, points: await this.curve.readFloats(4 * this.count), onFront: onFront === 1 };
  }

  private pass(kernel: string, ...snippets: Snippet[]): Pass {
    return { ...combine(this.snippet, ...snippets), label: 'markers', kernel, over: this.count, heavy: true };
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
    return { label: 'markers', kernel: 'filterMode', shaders: [fitShader], bind, over: count, bytes: 16 * count };
  }
}

/**
 * Markers near the outline of a drawing, at most sqrt(dt) / 4 apart, unless that takes too many. They only aim the
 * first rays, so they are smoothed over sqrt(dt), as the first step will smooth the outline itself.
 */
export function seedMarkers(polygons: Polygons, { origin, spacing: [unit] }: Frame): Loops | undefined {
  const rootOfStep = unit / SPACING;
  const longest = polygons.reduce((most, loop) => Math.max(most, lengthOf(loop)), 0);
  const length = roundUpLength(Math.max(64, (4 * longest) / rootOfStep));
  if (polygons.length === 0 || length * polygons.length > MOST_MARKERS) return undefined;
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
