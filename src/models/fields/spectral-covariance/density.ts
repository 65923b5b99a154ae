import { parseFormula } from '../../../formula/parse.ts';
import { withSlopes } from '../../../formula/slopes.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';

/** The density w^-alpha S(w), with w in cycles for a unit of length. */
export interface SpectralDensity {
  /** S, in `w` and the names of the parameters. */
  formula: string;
  /** One that is named `alpha`, from 0 to below the number of dimensions, is the power of the singularity. */
  parameters?: Readonly<Record<string, number>>;
  /** With 2 it is isotropic in the plane. The default is 1. */
  dimensions?: 1 | 2;
}

/** What is integrated against the wave: w^-power times each channel. The first is the density, and the others its derivatives. */
export interface Integrand {
  readonly dimensions: number;
  readonly power: number;
  readonly channels: number;
  /** At a frequency, with its logarithm, which lasts where that underflows. */
  at(w: number, logarithm?: number): number[];
  /** For each channel, from a frequency on: the integral of its magnitude, and its size there plus its variation. */
  tailsFrom(w: number): { mass: number; swing: number }[];
  /** The integral of each beyond `HIGHEST`, by its power law. */
  readonly rest: number[];
  /** Below this frequency lies this share of the first channel. */
  quantile(share: number): number;
}

/** The density is scanned between these frequencies, in steps of under 0.4%. A narrower peak may be missed. */
export const LOWEST = 1e-9;
export const HIGHEST = 1e13;
const STEP = Math.LN10 / 600;
const POINTS = Math.round(Math.log(HIGHEST / LOWEST) / STEP) + 1;

export function integrandOf(
  { formula, parameters = {}, dimensions = 1 }: SpectralDensity,
  derivatives: readonly string[] = [],
): Integrand {
  const { alpha = 0 } = parameters;
  if (!(alpha >= 0 && alpha < dimensions))
    throw new InputError(
      `alpha: at ${alpha} the density has no integral near 0. Keep it from 0 to below ${dimensions}.`,
    );
  const evaluate = withSlopes(parseFormula(formula, ['w', ...Object.keys(parameters)]), derivatives);
  const variables = { ...parameters, w: 0 };
  const byAlpha = 1 + derivatives.indexOf('alpha');
  const power = alpha + 1 - dimensions;
  const factor = dimensions === 2 ? 2 * Math.PI : 2;
  const at = (w: number, logarithm = Math.log(w)): number[] => {
    variables.w = w;
    const values = evaluate(variables).map((value) => factor * value);
    if (byAlpha > 0) values[byAlpha] -= logarithm * values[0];
    if (values[0] >= 0 && values.every(Number.isFinite)) return values;
    throw new InputError(
      `density: at w = ${rounded(w)} it is ${values[0] < 0 ? 'negative' : 'not finite'}. Mend the formula there, as with max or abs.`,
    );
  };

  const scan = Array.from({ length: POINTS }, (_, index) => {
    const w = LOWEST * Math.exp(STEP * index);
    return at(w).map((value) => value * w ** -power);
  });
  const last = scan[POINTS - 1];
  const earlier = scan[POINTS - 601];
  const decay = last[0] > 0 ? Math.log10(earlier[0] / last[0]) : Number.POSITIVE_INFINITY;
  if (!(decay > 1.01)) {
    const needed = `It must fall faster than 1/w${dimensions === 2 ? '²' : ''}`;
    throw new InputError(
      `density: far out it goes as w^${rounded(1 - dimensions - decay, 2)}, so the variance is infinite. ${needed}: raise nu, or set a cut-off.`,
    );
  }
  const rest = last.map((value) => (value * HIGHEST) / (decay - 1));
  const tails = last.map((_, channel) => {
    const [masses, swings] = [0, 1].map(() => new Float64Array(POINTS));
    masses[POINTS - 1] = Math.abs(rest[channel]);
    swings[POINTS - 1] = Math.abs(last[channel]);
    for (let index = POINTS - 2; index >= 0; index--) {
      const here = scan[index][channel];
      const next = scan[index + 1][channel];
      masses[index] =
        masses[index + 1] +
        Math.max(Math.abs(here), Math.abs(next)) * LOWEST * Math.exp(STEP * index) * Math.expm1(STEP);
      swings[index] = swings[index + 1] + Math.abs(here - next);
    }
    return { masses, swings };
  });
  if (!(tails[0].masses[0] > 0)) throw new InputError('density: it is 0 everywhere. Give it a positive factor.');
  return {
    dimensions,
    power,
    at,
    rest,
    channels: 1 + derivatives.length,
    tailsFrom(w) {
      const index = Math.min(POINTS - 1, Math.max(0, Math.floor(Math.log(w / LOWEST) / STEP)));
      return tails.map(({ masses, swings }, channel) => ({
        mass: masses[index],
        swing: swings[index] + Math.abs(scan[index][channel]),
      }));
    },
    quantile: (share) =>
      LOWEST * Math.exp(STEP * tails[0].masses.findLastIndex((mass) => mass >= (1 - share) * tails[0].masses[0])),
  };
}
