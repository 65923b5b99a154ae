import { parseFormula } from '../../../formula/parse.ts';
import { variablesIn } from '../../../formula/slopes.ts';
import type { Params } from '../../../scene/scene.ts';
import type { SpectralDensity } from './density.ts';

/** The parameters on which a density may depend, each with the symbol by which it is shown. */
export const SYMBOLS = {
  phi: 'φ',
  rho: 'ρ',
  nu: 'ν',
  alpha: 'α',
  l: 'l',
  g: 'g',
  t: 't',
  c1: 'c₁',
  c2: 'c₂',
  c3: 'c₃',
};
export type ShapeParameter = keyof typeof SYMBOLS;

export const FAMILIES = {
  matern: 'Matérn',
  generalised: 'Generalised',
  oscillatory: 'Oscillatory',
  semiparametric: 'Semi-parametric',
  typed: 'Typed',
};

/** Gives the formula for S(w) in one of the families of Beckman and Geoga (2024), or else the one that was typed. */
function formulaOf({ family, density }: Params, dimensions: number): string {
  const matern = (power: string): string => `(rho^2 + w^${power})^(-nu - ${dimensions / 2})`;
  // The Chebyshev polynomials take this variable, which runs from -1 to 1.
  const x = '((w - rho)/(w + rho))';
  switch (family) {
    case 'matern':
      return `phi^2*${matern('2')}`;
    case 'generalised':
      return `phi^2*(l + (1 - l)*w^g)*${matern('t')}`;
    case 'oscillatory':
      return `phi^2*${matern('2')}*(1 - exp(-l*w)*sin(g*w))`;
    case 'semiparametric':
      return `phi^2*exp(-l*w + c1*${x} + c2*(2*${x}^2 - 1) + c3*(4*${x}^3 - 3*${x}))`;
    default:
      return String(density);
  }
}

/** Gives the density that a scene describes. Its parameters are alpha and those that its formula uses. */
export function densityOf(params: Params): Required<SpectralDensity> {
  const dimensions = params.kind === 'field' ? 2 : 1;
  const uncut = formulaOf(params, dimensions);
  const formula = params.cutoff ? `(${uncut})*exp(-min(700, (w/${params.cutoff})^4))` : uncut;
  const used = [...variablesIn(parseFormula(uncut, ['w', ...Object.keys(SYMBOLS)])), 'alpha'];
  const names = Object.keys(SYMBOLS).filter((name) => used.includes(name));
  return { formula, parameters: Object.fromEntries(names.map((name) => [name, Number(params[name])])), dimensions };
}
