import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field } from '../../../../gpu/core/grid.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import modeViewShader from '../../../../shaders/models/structures/view/mode-view.wgsl';
import type { Measuring, Readings, Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { type Buckling, NO_BUCKLING } from '../buckling/modes.ts';
import type { BucklingParams } from '../params.ts';
import type { Deformation } from './raster.ts';

const SELECTION = structOf(modeViewShader, 'Selection');
/** A mode is drawn at this fraction of the size of the box, if no deformation is asked for. */
const DEFAULT_MODE_SIZE = 0.04;

/** What can be seen of a part's buckling modes. */
export interface ModeView {
  /** Call this whenever the modes have been solved again. */
  refresh(): Promise<void>;
  /** The part is drawn in this mode, if one is to be shown. */
  readonly deformation?: Deformation;
  sway(amplitude: number): void;
  /** This is the strain energy of the mode, over its peak. */
  readonly energy: Field;
  readonly measuring: Measuring;
}

/** With `showsMode` the part is drawn in the mode `shownMode`, and otherwise displaced by its load. */
export async function modeViewOf(
  { scope, params, domain }: BuildContext<BucklingParams>,
  analysis: Analysis,
  buckling: Buckling,
  { showsMode }: { showsMode: boolean },
): Promise<ModeView> {
  const { elements, elementCount, nodeCount } = analysis.problem.layout;
  const energy = createField(scope, 'energy of the mode', elements);
  const bind = {
    selection: scope.buffer('mode shown', SELECTION.bytes),
    shownMode: scope.buffer('mode', analysis.free.bytes),
    swayedMode: scope.buffer('swayed mode', analysis.free.bytes),
    modePeaks: scope.buffer('peaks of the mode', 16),
    energies: energy.buffer,
    stressFactors: buckling.stressFactors,
  };
  const label = 'mode shown';
  const snippet = snippetOf(modeViewShader, { functions: ['term'], uses: [analysis.strainOf(0)], bind });
  const kernels = kernelsOf(modeViewShader, { label, uses: [snippet] });
  const findPeaks = reduce(scope, {
    label,
    terms: snippet,
    over: elementCount,
    result: bind.modePeaks,
    operation: 'max',
  });
  const swaying = await scope.compile([kernels.swayMode(nodeCount)]);
  const pickingByCase: Program[] = [];
  for (const [loadCase, modes] of buckling.eigenvectors) {
    const pick = kernels.pickMode(nodeCount, { bind: { modes } });
    pickingByCase[loadCase] = await scope.compile([pick, ...(showsMode ? findPeaks : []), kernels.swayMode(nodeCount)]);
  }
  const [firstCase] = buckling.eigenvectors.keys();
  const deformation = {
    displacements: bind.swayedMode,
    peaks: bind.modePeaks,
    size: params.deformation || DEFAULT_MODE_SIZE,
  };

  return {
    async refresh() {
      const modes = (await buckling.modes()).filter(({ buckles }) => buckles).slice(0, params.bucklingModes);
      const mode = modes.at(Math.min(modes.length, params.shownMode || 1) - 1);
      bind.selection.write(SELECTION.pack({ column: mode?.column ?? 0, amplitude: mode ? 1 : 0 }));
      await pickingByCase[mode?.loadCase ?? firstCase].queue();
    },
    deformation: showsMode ? deformation : undefined,
    sway(amplitude) {
      bind.selection.write(SELECTION.pack({ column: 0, amplitude }));
      swaying.submit();
    },
    energy: { ...energy, refresh: [...findPeaks, kernels.normaliseEnergy(elementCount)] },
    measuring: {
      measure: () => measureFactors(buckling),
      warnings: () => warningsOf(buckling, params.shownMode, domain.min.length),
    },
  };
}

async function measureFactors(buckling: Buckling): Promise<Readings> {
  if ((await buckling.modes()).length === 0) return {};
  const bucklingFactors = await buckling.factors();
  return bucklingFactors.length > 0 ? { bucklingFactor: bucklingFactors[0], bucklingFactors } : { bucklingFactors };
}

async function warningsOf(buckling: Buckling, shownMode: number, dimensions: number): Promise<Warning[]> {
  if ((await buckling.modes()).length === 0) return [];
  const count = (await buckling.factors()).length;
  if (count === 0) return [{ message: `${NO_BUCKLING} Reverse a load to push on it.` }];
  const inPlane = dimensions === 2 ? ' It leaves out buckling across the plane.' : '';
  const messages = [
    `A linear buckling factor is an optimistic estimate: flaws and yielding make a real part fail sooner.${inPlane} Allow a margin.`,
  ];
  if (shownMode > count) {
    const modes = count === 1 ? 'is only one mode' : `are only ${count} modes`;
    messages.push(`There ${modes}, so the last is shown. Raise bucklingModes for more.`);
  }
  return messages.map((message) => ({ message }));
}
