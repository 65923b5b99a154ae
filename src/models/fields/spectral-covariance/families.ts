import { parseFormula } from '../../../formula/parse.ts';
import { variablesIn } from '../../../formula/slopes.ts';
import type { Params } from '../../../scene/scene.ts';
import type { SpectralDensity } from './density.ts';

/** What a density may depend on besides `w`, and how each is written. */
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
export type Knob = keyof typeof SYMBOLS;

export const FAMILIES = {
  matern: 'Matérn',
  generalised: 'Generalised',
  oscillatory: 'Oscillatory',
  semiparametric: 'Semi-parametric',
  typed: 'Typed',
};

function formulaOf(family: unknown, dimensions: number): string | undefined {
  const matern = (power: string): string => `(rho^2 + w^${power})^(-nu - ${dimensions / 2})`;
  const x = '((w - rho)/(w + rho))';
  return {
    matern: `phi^2*${matern('2')}`,
    generalised: `phi^2*(l + (1 - l)*w^g)*${matern('t')}`,
    oscillatory: `phi^2*${matern('2')}*(1 - exp(-l*w)*sin(g*w))`,
    semiparametric: `phi^2*exp(-l*w + c1*${x} + c2*(2*${x}^2 - 1) + c3*(4*${x}^3 - 3*${x}))`,
  }[String(family)];
}

/** The density that a scene's parameters stand for. It has those that its formula uses, and alpha. */
export function densityOf(params: Params): Required<SpectralDensity> {
  const dimensions = params.kind === 'field' ? 2 : 1;
  const own = formulaOf(params.family, dimensions) ?? String(params.density);
  const formula = params.cutoff ? `(${own})*exp(-min(700, (w/${params.cutoff})^4))` : own;
  const used = [...variablesIn(parseFormula(own, ['w', ...Object.keys(SYMBOLS)])), 'alpha'];
  const parameters = Object.fromEntries(
    Object.keys(SYMBOLS)
      .filter((name) => used.includes(name))
      .map((name) => [name, Number(params[name])]),
  );
  return { formula, parameters, dimensions };
}
