import { parseFormula } from '../../../formula/parse.ts';
import { withSlopes } from '../../../formula/slopes.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';

/** The spectral density w^-alpha S(w), where the frequency w is in cycles per unit length. */
export interface SpectralDensity {
  /** The formula for S, in `w` and the names of the parameters. */
  formula: string;
  /** A parameter named `alpha`, from 0 to below the number of dimensions, is the power of the singularity. */
  parameters?: Readonly<Record<string, number>>;
  /** With 2 the density is isotropic in the plane. The default is 1. */
  dimensions?: 1 | 2;
}

/** Bounds on an integrand, from some frequency to infinity. */
export interface Tail {
  /** The integral of its magnitude. */
  readonly mass: number;
  /** Its magnitude at the start, plus its total variation. */
  readonly variation: number;
}

/**
 * The functions that are integrated against the cosine, or against J0. Each is w^-power times a channel. The first
 * channel gives the covariance, and the others give its derivatives by some of the parameters.
 */
export interface Integrand {
  readonly dimensions: number;
  readonly power: number;
  readonly channelCount: number;
  /** Gives the channels at a frequency. Its logarithm can be given too, for where the frequency itself underflows. */
  channelsAt(w: number, logarithm?: number): number[];
  /** Gives w^-alpha S(w) itself. */
  densityAt(w: number): number;
  /** Gives the tail of each function. */
  tailsFrom(w: number): Tail[];
  /** The integral of each function beyond `MAX_FREQUENCY`, by the power law of the first. */
  readonly beyondScan: number[];
  /** Gives the frequency below which a fraction of the variance lies. */
  quantile(fraction: number): number;
}

/** The density is scanned between these frequencies, in steps of under 0.4%. A narrower peak may be missed. */
export const MIN_FREQUENCY = 1e-9;
export const MAX_FREQUENCY = 1e13;
const STEPS_PER_DECADE = 600;
const LOG_STEP = Math.LN10 / STEPS_PER_DECADE;
const LAST_STEP = Math.round(Math.log(MAX_FREQUENCY / MIN_FREQUENCY) / LOG_STEP);

/** Checks a density, and scans it to bound its tails. `derivatives` names the parameters of the further channels. */
export function integrandOf(density: SpectralDensity, derivatives: readonly string[] = []): Integrand {
  const { parameters: { alpha = 0 } = {}, dimensions = 1 } = density;
  if (!(alpha >= 0 && alpha < dimensions)) {
    throw new InputError(
      `alpha: at ${alpha} the density has no integral near 0. Keep it from 0 to below ${dimensions}.`,
    );
  }
  // All the frequencies of magnitude w make two points on the line, and a circle of length 2πw in the plane.
  const factor = dimensions === 2 ? 2 * Math.PI : 2;
  const power = alpha + 1 - dimensions;
  const channelsAt = channelsOf(density, derivatives, factor);

  const scan = Array.from({ length: LAST_STEP + 1 }, (_, step) => {
    const w = frequencyOfStep(step);
    return channelsAt(w).map((value) => value * w ** -power);
  });
  const decay = checkedDecayOf(scan, dimensions);
  const beyondScan = scan[LAST_STEP].map((value) => (value * MAX_FREQUENCY) / (decay - 1));
  const tables = beyondScan.map((integral, channel) => tabulateTails(scan, channel, integral));
  const { masses } = tables[0];
  if (!(masses[0] > 0)) throw new InputError('density: it is 0 everywhere. Give it a positive factor.');
  return {
    dimensions,
    power,
    channelCount: 1 + derivatives.length,
    channelsAt,
    beyondScan,
    densityAt: (w) => (channelsAt(w)[0] * w ** (1 - dimensions - power)) / factor,
    tailsFrom(w) {
      const step = Math.min(LAST_STEP, Math.max(0, Math.floor(Math.log(w / MIN_FREQUENCY) / LOG_STEP)));
      return tables.map((table, channel) => ({
        mass: table.masses[step],
        variation: table.variations[step] + Math.abs(scan[step][channel]),
      }));
    },
    quantile: (fraction) => frequencyOfStep(masses.findLastIndex((mass) => mass >= (1 - fraction) * masses[0])),
  };
}

function frequencyOfStep(step: number): number {
  return MIN_FREQUENCY * Math.exp(LOG_STEP * step);
}

/** Makes the function that gives S and its derivatives, all times a factor, by automatic differentiation. */
function channelsOf(
  { formula, parameters = {} }: SpectralDensity,
  derivatives: readonly string[],
  factor: number,
): Integrand['channelsAt'] {
  const evaluate = withSlopes(parseFormula(formula, ['w', ...Object.keys(parameters)]), derivatives);
  const variables = { ...parameters, w: 0 };
  const alphaChannel = 1 + derivatives.indexOf('alpha');
  return (w, logarithm = Math.log(w)) => {
    variables.w = w;
    const values = evaluate(variables).map((value) => factor * value);
    // The singular factor w^-alpha has the derivative -ln(w) w^-alpha.
    if (alphaChannel > 0) values[alphaChannel] -= logarithm * values[0];
    if (values[0] >= 0 && values.every(Number.isFinite)) return values;
    throw new InputError(
      `density: at w = ${rounded(w)} it is ${values[0] < 0 ? 'negative' : 'not finite'}. Mend the formula there, as with max or abs.`,
    );
  };
}

/** Gives the exponent β of the integrand's tail c w^-β, from the last decade of the scan, and checks that it is above 1. */
function checkedDecayOf(scan: readonly number[][], dimensions: number): number {
  const [last] = scan[LAST_STEP];
  const [decadeBefore] = scan[LAST_STEP - STEPS_PER_DECADE];
  const decay = last > 0 ? Math.log10(decadeBefore / last) : Number.POSITIVE_INFINITY;
  if (decay > 1.01) return decay;
  const needed = `It must fall faster than 1/w${dimensions === 2 ? '²' : ''}`;
  throw new InputError(
    `density: far out it goes as w^${rounded(1 - dimensions - decay, 2)}, so the variance is infinite. ${needed}: raise nu, or set a cut-off.`,
  );
}

/** Accumulates, from the far end of the scan, an upper sum of one channel's magnitude, and its total variation. */
function tabulateTails(
  scan: readonly number[][],
  channel: number,
  beyondScan: number,
): { masses: Float64Array; variations: Float64Array } {
  const masses = new Float64Array(scan.length);
  const variations = new Float64Array(scan.length);
  masses[LAST_STEP] = Math.abs(beyondScan);
  variations[LAST_STEP] = Math.abs(scan[LAST_STEP][channel]);
  for (let step = LAST_STEP - 1; step >= 0; step--) {
    const here = scan[step][channel];
    const next = scan[step + 1][channel];
    const maxMagnitude = Math.max(Math.abs(here), Math.abs(next));
    masses[step] = masses[step + 1] + maxMagnitude * MIN_FREQUENCY * Math.exp(LOG_STEP * step) * Math.expm1(LOG_STEP);
    variations[step] = variations[step + 1] + Math.abs(here - next);
  }
  return { masses, variations };
}
