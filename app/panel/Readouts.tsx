import type { CSSProperties, ReactElement } from 'react';
import type { Measure, Model } from '../../src/models/model.ts';
import { formatFixed, formatShort, withMinus } from '../format.ts';
import { hasTime, useApp } from '../store.ts';
import { useDescribed } from '../ui/described.ts';
import { Tip } from '../ui/Tip.tsx';
import { Bars } from './Bars.tsx';
import { COMPANION_COLOURS, Plot } from './Plot.tsx';

/** The live measures, less those that have had no meaning in this run. Pressing one plots it. */
export function Readouts({ model }: { model: Model }): ReactElement {
  const samples = useApp(({ record }) => record.samples);
  const latest = samples.at(-1);
  const describe = useDescribed();
  const course = useApp(hasTime) ? 'against time' : 'by step';
  const about = (name: string): Measure => describe(model.measures[name]);
  const measured = Object.keys(model.measures)
    .filter((name) => samples.some(({ measures }) => name in measures))
    .map((name) => [name, about(name)] as const);
  const plotted = useApp((state) => (state.plotted in model.measures ? state.plotted : Object.keys(model.measures)[0]));
  const exact = useApp(({ view }) => view.exact) ? latest?.exact?.measures[plotted] : undefined;
  const value = latest?.measures[plotted];
  const { label, across, beside } = about(plotted);
  return (
    <section aria-label="Measures">
      <div className="measures">
        {measured.map(([name, { label, unit, help }]) => (
          <Tip key={name} text={help} side="top">
            <button
              type="button"
              aria-pressed={name === plotted && !model.instant}
              onClick={() => useApp.setState({ plotted: name })}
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
      {model.instant ? null : Array.isArray(value) ? (
        <Bars values={value} label={label} />
      ) : (
        <Plot measure={plotted} label={label} beside={beside} />
      )}
      <p className="key" hidden={model.instant}>
        <span className="measured">
          {label} {Array.isArray(value) ? `by ${across}` : course}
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
          <span className="exact">Exact; error {withMinus(formatShort(value - exact, 2))}</span>
        )}
      </p>
    </section>
  );
}

function textOf(value: number | number[] | undefined): string {
  if (value === undefined) return '–';
  return Array.isArray(value) ? value.map((entry) => withMinus(formatShort(entry, 3))).join(', ') : formatFixed(value);
}
