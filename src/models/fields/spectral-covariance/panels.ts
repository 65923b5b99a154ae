import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import { RunError } from '../../../messages/errors.ts';
import { HIGHEST, type Integrand, LOWEST } from './density.ts';
import { inDoubles, type Rule, type Summer } from './sums.ts';

export interface Integrals {
  /** For each channel, at each distance. */
  readonly values: Float64Array[];
  /** An estimate of the first channel's error at each. */
  readonly errors: Float64Array;
  /** The frequency at which each panel ends, and the nodes of all their rules. */
  readonly panels: number[];
  readonly nodes: number;
}

const NODES = 256;
const DEEPEST = 48;
const MOST_NODES = 2e7;
const rules = new Map<number, ReturnType<typeof gaussRule>>();

/**
 * Gauss's rule on a piece. From 0 it is taken in a power of the frequency, which leaves no singularity but a cube times a
 * logarithm, for the density and for its derivative by alpha alike.
 */
function ruleOn({ at, power, channels }: Integrand, low: number, high: number, count: number): Rule {
  const { places, weights } = rules.get(count) ?? gaussRule(count);
  rules.set(count, { places, weights });
  const stretch = low === 0 && (!Number.isInteger(power) || channels > 1) ? 4 / (1 - power) : undefined;
  const nodes = places.map((u) => (stretch ? high * u ** stretch : low + (high - low) * u));
  const terms = nodes.map((w, k) => {
    const measure = stretch ? stretch * high ** (1 - power) * places[k] ** 3 : (high - low) * w ** -power;
    const values = stretch ? at(Math.max(w, 1e-300), Math.log(high) + stretch * Math.log(places[k])) : at(w);
    return values.map((value) => weights[k] * measure * value);
  });
  return { nodes, weights: Array.from({ length: channels }, (_, channel) => terms.map((each) => each[channel])) };
}

/** Sums over pieces, each bisected until two rules agree. */
class Quadrature {
  nodes = 0;

  constructor(
    private readonly integrand: Integrand,
    private readonly summer: Summer,
    private readonly count: number,
  ) {}

  /** Adds a piece's integrals to `sums`, and the difference of its rules to `errors`. */
  async add(
    low: number,
    high: number,
    distances: Float64Array,
    allowed: readonly number[],
    sums: Float64Array[],
    errors: Float64Array,
    depth = 0,
  ): Promise<void> {
    const coarseRule = ruleOn(this.integrand, low, high, 1 * this.count);
    const fineRule = ruleOn(this.integrand, low, high, 2 * this.count);
    const [coarse, fine] = await Promise.all([coarseRule, fineRule].map((rule) => this.summer.sum(rule, distances)));
    this.nodes += 3 * this.count;
    if (this.nodes > MOST_NODES)
      throw new RunError(
        'The covariance did not converge in twenty million nodes. Loosen the tolerance, or use a density that falls faster.',
      );
    const agrees = fineRule.weights.every((weights, channel) => {
      const bound = Math.max(
        allowed[channel],
        this.summer.noise * weights.reduce((mass, weight) => mass + Math.abs(weight), 0),
      );
      return distances.every((_, at) => Math.abs(fine[channel][at] - coarse[channel][at]) <= bound);
    });
    if (!agrees && depth < DEEPEST) {
      const halves = allowed.map((each) => each / 2);
      await this.add(low, (low + high) / 2, distances, halves, sums, errors, depth + 1);
      return this.add((low + high) / 2, high, distances, halves, sums, errors, depth + 1);
    }
    for (let at = 0; at < distances.length; at++) {
      for (const [channel, total] of sums.entries()) total[at] += fine[channel][at];
      errors[at] += Math.abs(fine[0][at] - coarse[0][at]);
    }
  }
}

/** The integrals with no wave: the variance and its derivatives. */
export async function atZero(integrand: Integrand): Promise<number[]> {
  const quadrature = new Quadrature(integrand, inDoubles(1), 32);
  const sums = integrand.rest.map((rest) => Float64Array.of(rest));
  const allowed = integrand.tailsFrom(0).map(({ mass }) => 1e-13 * mass);
  // Pieces are short enough that no peak which the scan has seen can lie between their nodes.
  for (
    let low = 0, high = LOWEST;
    low < HIGHEST;
    [low, high] = [high, Math.min(HIGHEST, high * (isBusy(integrand, high) ? 1.1 : 4))]
  )
    await quadrature.add(low, high, Float64Array.of(0), allowed, sums, new Float64Array(1));
  return sums.map(([sum]) => sum);
}

/** Whether the density does more than rise or fall between a frequency and four times that. */
function isBusy({ tailsFrom, at, power }: Integrand, w: number): boolean {
  const [here, there] = [w, 4 * w].map((each) => ({
    size: at(each)[0] * each ** -power,
    swing: tailsFrom(each)[0].swing,
  }));
  return (
    here.swing - here.size - (there.swing - there.size) > 1.05 * Math.abs(here.size - there.size) + 0.05 * here.size
  );
}

/**
 * The adaptive Fourier integration of Beckman and Geoga (2024), at distinct distances in rising order. Each panel holds as
 * many waves of the farthest distance that is still active as its rule can take, so panels grow as distances retire.
 */
export async function integrate(
  integrand: Integrand,
  distances: Float64Array,
  tolerance: number,
  summer: Summer,
): Promise<Integrals> {
  const zeros = await atZero(integrand);
  const masses = integrand.tailsFrom(0).map(({ mass }) => mass);
  const allowed = zeros.map(
    (zero, channel) => (tolerance / 4) * Math.max(Math.abs(zero), channel > 0 ? masses[channel] : 0),
  );
  const values = zeros.map((zero) => distances.map((r) => (r === 0 ? zero : 0)));
  const errors = new Float64Array(distances.length);
  const quadrature = new Quadrature(integrand, summer, NODES);
  const panels = [] as number[];
  let active = [...distances.keys()].filter((at) => distances[at] > 0);
  for (let low = 0; active.length > 0; ) {
    const own = Float64Array.from(active, (at) => distances[at]);
    // Beyond the end of the scan nothing is known, and nothing is left.
    const high = Math.min(HIGHEST, low + NODES / (2 * own[own.length - 1]));
    const sums = zeros.map(() => new Float64Array(own.length));
    const misses = new Float64Array(own.length);
    await quadrature.add(low, high, own, allowed, sums, misses);
    const tails = integrand.tailsFrom(high);
    active = active.filter((at, place) => {
      const r = own[place];
      const damping = integrand.dimensions === 2 ? Math.min(1, 2 / (Math.PI * Math.sqrt(high * r))) : 1;
      const bounds = tails.map(({ mass, swing }) => damping * Math.min(mass, swing / (4 * Math.PI * r)));
      const retires =
        high === HIGHEST ||
        allowed.every((most, channel) => bounds[channel] <= most && Math.abs(sums[channel][place]) <= most);
      for (const [channel, total] of values.entries()) total[at] += sums[channel][place];
      errors[at] += 2 * (misses[place] + (retires ? bounds[0] : 0));
      return !retires;
    });
    panels.push(high);
    low = high;
  }
  return { values, errors, panels, nodes: quadrature.nodes };
}
