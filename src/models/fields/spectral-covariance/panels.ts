import { type Integrand, MAX_FREQUENCY, MIN_FREQUENCY, type Tail } from './density.ts';
import { AdaptiveQuadrature, type PartialIntegrals } from './quadrature.ts';
import { cpuSummer, type Summer } from './sums.ts';

export interface Integrals extends PartialIntegrals {
  /** The frequency at which each panel ends. */
  readonly panels: number[];
  /** The number of nodes in the rules of all the panels. */
  readonly nodes: number;
}

/** The coarser rule of a panel has this many nodes, which the paper calls m. */
const PANEL_NODES = 256;
const NODES_AT_ZERO = 32;

/**
 * The adaptive Fourier integration of Beckman and Geoga (2024), at distinct distances in rising order. Each distance
 * r > 0 starts active, and δ is a quarter of the tolerance times K(0). A panel is an interval of frequencies, and m is
 * `PANEL_NODES`. From the frequency a = 0, it repeats these steps, and then moves a to b:
 *
 *     panel        b = a + m / (2 r_max), for the largest active distance, so panels grow as distances converge
 *     integrate    from a to b at all active distances at once, to within δ
 *     converge     drop each distance at which this panel, and the bound on the tail beyond it, are both within δ
 */
export async function integrate(
  integrand: Integrand,
  distances: Float64Array,
  tolerance: number,
  summer: Summer,
): Promise<Integrals> {
  const atZero = await integrateAtZero(integrand);
  const wholeTails = integrand.tailsFrom(0);
  // A derivative may cancel to nothing at r = 0, so it is held to the integral of its magnitude.
  const tolerances = atZero.map(
    (value, channel) => (tolerance / 4) * Math.max(Math.abs(value), channel > 0 ? wholeTails[channel].mass : 0),
  );
  const values = atZero.map((value) => distances.map((distance) => (distance === 0 ? value : 0)));
  const errors = new Float64Array(distances.length);
  const quadrature = new AdaptiveQuadrature(integrand, summer, PANEL_NODES);
  const panels: number[] = [];

  let active = [...distances.keys()].filter((index) => distances[index] > 0);
  while (active.length > 0) {
    const low = panels.at(-1) ?? 0;
    const high = Math.min(MAX_FREQUENCY, low + PANEL_NODES / (2 * distances[active[active.length - 1]]));
    const panel = zeroIntegrals(
      integrand,
      Float64Array.from(active, (index) => distances[index]),
    );
    await quadrature.add(low, high, tolerances, panel);
    panels.push(high);

    const tails = integrand.tailsFrom(high);
    const stillActive: number[] = [];
    for (const [slot, index] of active.entries()) {
      const tailBounds = tails.map((tail) => tailBound(tail, high, distances[index], integrand.dimensions));
      const isNegligible = (limit: number, channel: number): boolean =>
        tailBounds[channel] <= limit && Math.abs(panel.values[channel][slot]) <= limit;
      // Beyond the end of the scan nothing is known, and nothing is left.
      const hasConverged = high === MAX_FREQUENCY || tolerances.every(isNegligible);
      for (const [channel, total] of values.entries()) total[index] += panel.values[channel][slot];
      errors[index] += 2 * (panel.errors[slot] + (hasConverged ? tailBounds[0] : 0));
      if (!hasConverged) stillActive.push(index);
    }
    active = stillActive;
  }
  return { distances, values, errors, panels, nodes: quadrature.nodeCount };
}

/** Gives the integrals at the distance 0, where nothing oscillates. They are the variance and its derivatives. */
export async function integrateAtZero(integrand: Integrand): Promise<number[]> {
  const quadrature = new AdaptiveQuadrature(integrand, cpuSummer(1), NODES_AT_ZERO);
  const tolerances = integrand.tailsFrom(0).map(({ mass }) => 1e-13 * mass);
  const values = integrand.beyondScan.map((integral) => Float64Array.of(integral));
  const totals = { distances: Float64Array.of(0), values, errors: Float64Array.of(0) };
  let low = 0;
  let high = MIN_FREQUENCY;
  while (low < MAX_FREQUENCY) {
    await quadrature.add(low, high, tolerances, totals);
    low = high;
    // The intervals are kept so short that no peak which the scan has seen can lie between their nodes.
    high = Math.min(MAX_FREQUENCY, low * (turnsBetween(integrand, low, 4 * low) ? 1.1 : 4));
  }
  return values.map(([integral]) => integral);
}

function zeroIntegrals({ channelCount }: Integrand, distances: Float64Array): PartialIntegrals {
  const values = Array.from({ length: channelCount }, () => new Float64Array(distances.length));
  return { distances, values, errors: new Float64Array(distances.length) };
}

/** Bounds the integral beyond a frequency: by the tail's mass, or by integration by parts. In the plane J0 decays too. */
function tailBound({ mass, variation }: Tail, frequency: number, distance: number, dimensions: number): number {
  const envelope = dimensions === 2 ? Math.min(1, 2 / (Math.PI * Math.sqrt(frequency * distance))) : 1;
  return envelope * Math.min(mass, variation / (4 * Math.PI * distance));
}

/** Tells whether the density varies by clearly more between two frequencies than it would if it were monotonic. */
function turnsBetween({ tailsFrom, channelsAt, power }: Integrand, low: number, high: number): boolean {
  const atLow = channelsAt(low)[0] * low ** -power;
  const atHigh = channelsAt(high)[0] * high ** -power;
  const variationBetween = tailsFrom(low)[0].variation - atLow - (tailsFrom(high)[0].variation - atHigh);
  return variationBetween > 1.05 * Math.abs(atLow - atHigh) + 0.05 * atLow;
}
