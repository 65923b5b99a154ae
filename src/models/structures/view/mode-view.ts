import { createField, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { Buckling } from '../buckling/modes.ts';
import { type BucklingParams, NO_BUCKLING, optimismIn } from '../declaration/buckling.ts';
import { type Design, observe } from './present.ts';

/** The share of the box by which a mode is drawn, if no deformation is asked for. */
const USUAL_SWAY = 0.04;

/** All that can be seen of a structure and its buckling. Call `showMode` whenever that has been solved again. */
export async function observeBuckling(
  context: BuildContext<BucklingParams>,
  analysis: Analysis,
  buckling: Buckling,
  design?: Design,
): Promise<{ seen: Omit<FlatRun, 'step' | 'save'>; showMode(): Promise<void> }> {
  const { scope, params, domain } = context;
  const { layout, cases } = analysis.problem;
  const elements = product(layout.elements.cells);
  const nodes = product(layout.nodes.cells);
  const shownMode = scope.buffer('mode', analysis.free.bytes);
  const swayed = scope.buffer('swayed mode', analysis.free.bytes);
  const showing = scope.buffer('mode shown', 16);
  const modePeaks = scope.buffer('peaks of the mode', 16);
  const energy = createField(scope, 'energy of the mode', layout.elements);
  const on = (loadCase: number) =>
    combine(buckling.on(loadCase), {
      shaders: [],
      bind: { shownMode, swayed, showing, modePeaks, energies: energy.buffer },
    });
  const label = 'mode shown';
  const pass = passesOf(on(0), label);
  const finding = reduce(scope, {
    label,
    terms: reached(on(0), 'term'),
    over: elements,
    result: modePeaks,
    operation: 'max',
  });
  const isPosed = params.shownMode > 0 && (design !== undefined || (await buckling.factors()).length > 0);
  const [swaying, ...picking] = await Promise.all([
    scope.compile([pass('swayRow', nodes)]),
    ...cases.map((_, index) =>
      scope.compile([
        passesOf(on(index), label)('pickRow', nodes),
        ...(isPosed ? finding : []),
        pass('swayRow', nodes),
      ]),
    ),
  ]);
  const showMode = async (): Promise<void> => {
    const real = (await buckling.modes()).filter(({ isReal }) => isReal).slice(0, params.bucklingModes);
    const mode = real.at(Math.min(real.length, params.shownMode || 1) - 1);
    showing.write(Float32Array.of(mode?.column ?? 0, mode ? 1 : 0));
    await picking[mode?.loadCase ?? 0].queue();
  };
  await showMode();

  const pose = { displacements: swayed, peaks: modePeaks, share: params.deformation || USUAL_SWAY };
  const seen = await observe(context, analysis, design, isPosed ? pose : undefined);
  const sway = (share: number): void => {
    showing.write(Float32Array.of(0, share));
    swaying.submit();
  };
  return {
    showMode,
    seen: {
      ...seen,
      ...(isPosed && { sway }),
      fields: { ...seen.fields, modeEnergy: { ...energy, refresh: [...finding, pass('scaleEnergy', elements)] } },
      async measure() {
        const measures = await seen.measure();
        const modes = await buckling.modes();
        const bucklingFactors = await buckling.factors();
        if (modes.length === 0) return measures;
        return {
          ...measures,
          ...(bucklingFactors.length > 0 && { bucklingFactor: bucklingFactors[0] }),
          bucklingFactors,
        };
      },
      async warnings() {
        const others = (await seen.warnings?.()) ?? [];
        const [first] = await buckling.modes();
        const { length } = await buckling.factors();
        if (!first) return others;
        if (length === 0) return [...others, { message: `${NO_BUCKLING} Reverse a load to push on it.` }];
        const message = `There ${length === 1 ? 'is only one mode' : `are only ${length} modes`}, so the last is shown. Raise bucklingModes for more.`;
        return [...others, optimismIn(domain.min.length), ...(params.shownMode > length ? [{ message }] : [])];
      },
    },
  };
}
