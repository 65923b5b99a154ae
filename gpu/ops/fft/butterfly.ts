/**
 * Generates the butterflies of the FFT, which are the DFTs of a few values, as straight-line WGSL. Their roots of unity
 * are computed here in f64.
 */
import { type GeneratedShader, generatedShader } from '../../core/shader.ts';

/** A complex number, as the WGSL expressions of its two parts. */
interface Complex {
  readonly re: string;
  readonly im: string;
}

/**
 * Generates `fn butterfly(radix, values)`, which replaces the first `radix` of the RADIX `values` by their forward DFT.
 * It takes any of the given radices.
 */
export function butterflies(radices: readonly number[]): GeneratedShader {
  const distinct = [...new Set(radices)];
  const cases = distinct.map((radix) => `if (radix == ${radix}) {\n${new Butterfly(radix).lines.join('\n')}\n}`);
  return generatedShader({
    name: 'butterfly',
    code: `fn butterfly(radix: u32, values: ptr<function, array<vec2f, RADIX>>) {\n${cases.join('\n')}\n}`,
    references: [],
  });
}

class Butterfly {
  readonly lines: string[] = [];

  constructor(radix: number) {
    const input = Array.from({ length: radix }, (_, k) => this.define(`(*values)[${k}].x`, `(*values)[${k}].y`));
    for (const [k, { re, im }] of this.transform(input).entries()) {
      this.lines.push(`(*values)[${k}] = vec2f(${re}, ${im});`);
    }
  }

  /** Applies the Cooley-Tukey recursion, by decimation in time. */
  private transform(values: Complex[]): Complex[] {
    const { length } = values;
    if (length === 1) return values;
    if (length === 2) return [this.add(values[0], values[1]), this.subtract(values[0], values[1])];
    if (length === 3 || length === 5) return this.oddTransform(values);
    const radix = [4, 2, 3, 5].find((factor) => length % factor === 0 && factor < length) ?? length;
    const parts = Array.from({ length: radix }, (_, r) => this.transform(values.filter((_, j) => j % radix === r)));
    const result: Complex[] = [];
    for (let k = 0; k < length / radix; k++) {
      const column = this.transform(parts.map((part, r) => this.rotate(part[k], (r * k) / length)));
      for (const [r, value] of column.entries()) result[k + (r * length) / radix] = value;
    }
    return result;
  }

  /** Sums a DFT of odd length n directly, with the terms j and n - j taken together. */
  private oddTransform([first, ...rest]: Complex[]): Complex[] {
    const length = rest.length + 1;
    const pairs = rest.slice(0, rest.length / 2).map((value, j) => [value, rest[rest.length - 1 - j]]);
    const sums = pairs.map(([a, b]) => this.add(a, b));
    const differences = pairs.map(([a, b]) => this.subtract(a, b));
    const result = [sums.reduce((total, sum) => this.add(total, sum), first)];
    for (let k = 1; 2 * k < length; k++) {
      const weighted = (terms: Complex[], part: keyof Complex, wave: (angle: number) => number): string =>
        terms.map((term, j) => `${term[part]} * ${wave((2 * Math.PI * (j + 1) * k) / length)}`).join(' + ');
      const even = this.add(first, this.define(weighted(sums, 're', Math.cos), weighted(sums, 'im', Math.cos)));
      const odd = this.define(weighted(differences, 'im', Math.sin), `-(${weighted(differences, 're', Math.sin)})`);
      result[k] = this.add(even, odd);
      result[length - k] = this.subtract(even, odd);
    }
    return result;
  }

  /** Multiplies by exp(-2 pi i turns). */
  private rotate({ re, im }: Complex, turns: number): Complex {
    if (turns === 0) return { re, im };
    if (turns === 1 / 4) return { re: im, im: `(-${re})` };
    const cos = Math.cos(2 * Math.PI * turns);
    const sin = Math.sin(2 * Math.PI * turns);
    return this.define(`${re} * ${cos} + ${im} * ${sin}`, `${im} * ${cos} - ${re} * ${sin}`);
  }

  private add(a: Complex, b: Complex): Complex {
    return this.define(`${a.re} + ${b.re}`, `${a.im} + ${b.im}`);
  }

  private subtract(a: Complex, b: Complex): Complex {
    return this.define(`${a.re} - ${b.re}`, `${a.im} - ${b.im}`);
  }

  private define(re: string, im: string): Complex {
    const id = this.lines.length;
    this.lines.push(`let re${id} = ${re}; let im${id} = ${im};`);
    return { re: `re${id}`, im: `im${id}` };
  }
}
