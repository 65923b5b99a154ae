import type { ReactElement } from 'react';
import type { Model } from '../../src/models/model.ts';
import { formatFixed, formatShort, withMinus } from '../format.ts';
import { useApp } from '../store.ts';
import { Tip } from '../ui/Tip.tsx';
import { Plot } from './Plot.tsx';

/** The live measures. Pressing one plots it. */
export function Readouts({ model }: { model: Model }): ReactElement {
  const latest = useApp(({ record }) => record.samples.at(-1));
  const plotted = useApp((state) => (state.plotted in model.measures ? state.plotted : Object.keys(model.measures)[0]));
  const exact = useApp(({ view }) => view.exact) ? latest?.exact?.measures[plotted] : undefined;
  return (
    <section aria-label="Measures">
      <div className="measures">
        {Object.entries(model.measures).map(([name, { label, unit, help }]) => (
          <Tip key={name} text={help} side="top">
            <button type="button" aria-pressed={name === plotted} onClick={() => useApp.setState({ plotted: name })}>
              <span className="name">
                {label}
                {unit && <span className="unit">{unit}</span>}
              </span>
              <span className="value" data-measure={name}>
                {latest?.measures[name] === undefined ? '–' : formatFixed(latest.measures[name])}
              </span>
            </button>
          </Tip>
        ))}
      </div>
      <Plot measure={plotted} label={model.measures[plotted].label} />
      <p className="key">
        <span className="measured">{model.measures[plotted].label} against time</span>
        {latest && exact !== undefined && (
          <span className="exact">Exact; error {withMinus(formatShort(latest.measures[plotted] - exact, 2))}</span>
        )}
      </p>
    </section>
  );
}
