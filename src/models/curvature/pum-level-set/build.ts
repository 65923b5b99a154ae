import { gated } from '../../../../gpu/core/pass.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { readContour } from '../../../../gpu/ops/contour/contour.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { isZero } from '../../../scene/coefficient.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Readings, Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { observeLevels, zeroIsosurfaceOf } from '../../shared/front.ts';
import { QuadMesh } from './mesh.ts';
import { rasterOf } from './sampling.ts';
import { FAR, MOST_NEWTON_STEPS, Scheme } from './scheme.ts';
import { type PumParams, startOf } from './start.ts';

/** Beyond this many elements a side, their edges would only make a blot. */
const MOST_DRAWN = 128;
/** A mean error of the slope above this is a sawtooth, and no distance. */
const ROUGH = 0.12;

export async function build(context: BuildContext<PumParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, resumed, epoch, progress } = context;
  const { degree, distortion, seed, speed } = params;
  const mesh = new QuadMesh(domain, { degree, distortion, seed });
  const clock = new Clock(scope, epoch, progress);
  const scheme = new Scheme(scope, mesh, speed, clock, progress);
  const { levelSet, history } = await startOf(context, mesh);
  const goesOn = resumed ? saved : undefined;
  scheme.levelSet.write(levelSet);
  scheme.factors.write(goesOn?.floats('factors', mesh.nodeCount) ?? levelSet.map(() => 1));
  const isHistory = (words: Uint32Array): boolean =>
    4 * words.length === scheme.history.bytes && words[0] <= MOST_NEWTON_STEPS + 1;
  scheme.history.write(goesOn?.words('history', isHistory) ?? history ?? Uint32Array.of(0));
  const settled = goesOn?.value('running') === 0;
  const running = scope.buffer('running', Uint32Array.of(Number(!settled)));
  const rate = scope.buffer('rate', 16);
  const motion = clock.inSubsteps(
    [...scheme.redistance('near', params.newtonLimit), ...scheme.pace(rate)],
    rate,
    scheme.project('near'),
  );

  const distance = rasterOf(scope, mesh, scheme.levelSet, mesh.unit);
  const ripples = zeroIsosurfaceOf(rasterOf(scope, mesh, scheme.levelSet, 1, 'sampleRipple'));
  const readErrors = async (): Promise<number[]> => {
    const words = await scheme.history.read();
    return [...new Float32Array(words, 4, new Uint32Array(words)[0])];
  };
  const observer = observeLevels(scope, distance, async (): Promise<Readings> => {
    const errors = await readErrors();
    const [leastFactor] = extentOf(await scheme.factors.readFloats(mesh.nodeCount));
    return {
      slopeError: errors.at(-1) ?? 0,
      newtonSteps: Math.max(0, errors.length - 1),
      leastFactor,
      slopeErrors: errors,
    };
  });
  return {
    step: [...gated(running, motion), ...scheme.survey(), ...(isZero(speed) ? [scheme.rest(running)] : [])],
    empty: levelSet.every((level) => level >= 0),
    settled,
    ...observer,
    fields: {
      phase: observer.region,
      distance: { ...distance, range: [-FAR * mesh.unit, FAR * mesh.unit] },
      factor: { ...rasterOf(scope, mesh, scheme.factors, 1), range: [0, 2] },
    },
    marks: {
      mesh: async () => ({ lines: Math.max(...mesh.elements) > MOST_DRAWN ? [] : mesh.lines() }),
      isolines: async () => ({
        lines: (await readContour(scope, ripples)).map(({ points, closed }) =>
          closed ? [...points, points[0]] : points,
        ),
      }),
    },
    warnings: async () => warningsOf(await readErrors()),
    async save() {
      const [[isRunning], words] = await Promise.all([running.readIntegers(1), scheme.history.read()]);
      const arrays = {
        levels: await scheme.levelSet.readFloats(mesh.nodeCount),
        factors: await scheme.factors.readFloats(mesh.nodeCount),
      };
      return new Saved({ ...mesh.params, running: isRunning }, { ...arrays, history: new Uint32Array(words) });
    },
  };
}

function warningsOf(errors: number[]): Warning[] {
  const last = errors.at(-1) ?? 0;
  if (last <= ROUGH) return [];
  return [
    {
      message: `Redistancing left the slope ${Math.round(100 * last)}% off, and the speed with it: the front has parts or gaps under two elements wide. Use more elements.`,
    },
  ];
}
