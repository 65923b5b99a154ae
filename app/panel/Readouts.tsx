import type { CSSProperties, ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Measure, Model } from '../../src/models/core/model.ts';
import { plotMeasure } from '../commands/view.ts';
import { entryAt } from '../playback/record.ts';
import { captionsOf } from '../state/captions.ts';
import { formatFixed, formatShort, withMinus } from '../state/format.ts';
import { hasTime, inPane } from '../state/selectors.ts';
import { getState, useApp } from '../state/store.ts';
import { COMPANION_COLOURS, RUN_COLOURS } from '../ui/colours.ts';
import { useDescribed } from '../ui/described.ts';
import { Tip } from '../ui/Tip.tsx';
import { Bars } from './Bars.tsx';
import { Plot } from './Plot.tsx';

/** Shows the live measures, less those that have had no meaning in this run. Pressing one plots it. */
export function Readouts({ model }: { model: Model }): ReactElement {
  const samples = useApp(({ record }) => record.samples);
  const latest = useApp(({ steps }) => entryAt(samples, steps));
  const isComparing = useApp(({ compare }) => compare.length > 0);
  const describe = useDescribed();
  const abscissa = useApp(hasTime) ? 'against time' : 'by step';
  const about = (name: string): Measure => describe(model.measures[name]);
  const measured = Object.keys(model.measures)
    .filter((name) => samples.some(({ measures }) => name in measures))
    .map((name) => [name, about(name)] as const);
  const plotted = useApp((state) => (state.plotted in model.measures ? state.plotted : Object.keys(model.measures)[0]));
  const exact = useApp(({ view }) => view.exact) ? latest?.exact?.[plotted] : undefined;
  const value = latest?.measures[plotted];
  const { label, across, beside } = about(plotted);
  return (
    <section aria-label="Measures">
      <div className="measures">
        {measured.map(([name, { label, unit, help }]) => (
          <Tip key={name} text={help} side="top">
            <button
              type="button"
              aria-pressed={name === plotted && (isComparing || !model.instant)}
              onClick={() => plotMeasure(name)}
            >
              <span className="name">
                {label}
                {unit && <span className="unit">{unit}</span>}
              </span>
              <span className="value" data-measure={name}>
                {textOf(latest?.measures[name])}
              </span>
            </button>
          </Tip>
        ))}
      </div>
      {!model.instant && Array.isArray(value) && <Bars values={value} label={label} />}
      {!model.instant && !Array.isArray(value) && <Plot measure={plotted} label={label} beside={beside} />}
      <ComparedValues measure={plotted} />
      <p className="key" hidden={model.instant}>
        <span className="measured" data-plain={isComparing}>
          {label} {Array.isArray(value) ? `by ${across}` : abscissa}
        </span>
        {beside?.map((name, index) => (
          <span
            key={name}
            style={{ '--line': COMPANION_COLOURS[index] } as CSSProperties}
            hidden={latest?.measures[name] === undefined}
          >
            {about(name).label}
          </span>
        ))}
        {typeof value === 'number' && exact !== undefined && (
          <span className="exact">
            {isComparing ? 'Exact' : `Exact; error ${withMinus(formatShort(value - exact, 2))}`}
          </span>
        )}
      </p>
    </section>
  );
}

/** Shows the plotted measure in each run of a comparison. */
function ComparedValues({ measure }: { measure: string }): ReactElement | null {
  const state =
    useApp(useShallow((now) => (now.compare.length > 0 ? [now.record, now.rivals, now.view] : undefined))) &&
    getState();
  if (!state) return null;
  return (
    <div>
      {[...captionsOf(state).entries()].map(([pane, caption]) => {
        const { record, steps } = inPane(state, pane);
        const sample = state.rivals.length >= pane ? entryAt(record.samples, steps) : undefined;
        const value = sample?.measures[measure];
        const exact = state.view.exact ? sample?.exact?.[measure] : undefined;
        return (
          <p key={pane} className="key standing" style={{ '--line': RUN_COLOURS[pane] } as CSSProperties}>
            <span>{caption}</span>
            <b data-run={pane + 1}>{textOf(value)}</b>
            {typeof value === 'number' && exact !== undefined && (
              <i title="Error against the exact solution">{withMinus(formatShort(value - exact, 2))}</i>
            )}
          </p>
        );
      })}
    </div>
  );
}

function textOf(value: number | number[] | undefined): string {
  if (value === undefined) return '–';
  return Array.isArray(value) ? value.map((entry) => withMinus(formatShort(entry, 3))).join(', ') : formatFixed(value);
}
