import { type ReactElement, useState } from 'react';
import type { Model } from '../../src/models/core/model.ts';
import { useSession } from '../session/context.ts';
import { formatFixed } from '../state/format.ts';
import { useApp } from '../state/store.ts';
import { useDescribed } from '../ui/described.ts';

const SHOWN = ['compliance', 'peakStress', 'pNorm', 'bucklingFactor', 'deflection', 'mass'];

/** Solves an optimiser's black-and-white part, and shows the result for as long as the design stays as it is. */
export function PartCheck({ model }: { model: Model }): ReactElement | null {
  const session = useSession();
  const describe = useDescribed();
  const build = useApp(({ simulation }) => simulation?.current);
  const steps = useApp((state) => state.steps);
  const canSolve = useApp(({ lacks }) => !lacks) && build?.run.exporting.solvePart;
  const [solved, setSolved] = useState<{ build: unknown; steps: number; measures: Record<string, number> }>();
  if (!canSolve) return null;
  const solve = (): void => {
    session.pause();
    session.queue('Solving the part', async (simulation) =>
      setSolved({ measures: await simulation.solvePart(), build: simulation.current, steps: simulation.steps }),
    );
  };
  if (solved?.build !== build || solved.steps !== steps) {
    return (
      <section>
        <button type="button" className="button" onClick={solve}>
          Solve the black-and-white part
        </button>
      </section>
    );
  }
  return (
    <section aria-label="The black-and-white part">
      <p className="prose">The black-and-white part, as it is exported:</p>
      {SHOWN.filter((name) => name in solved.measures).map((name) => {
        const { label, unit } = describe(model.measures[name]);
        return (
          <div key={name} className="row">
            <span>
              {label}
              <span className="unit">{unit}</span>
            </span>
            <b data-part={name}>{formatFixed(solved.measures[name])}</b>
          </div>
        );
      })}
    </section>
  );
}
