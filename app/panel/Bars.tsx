import type { ReactElement } from 'react';
import { formatShort, withMinus } from '../state/format.ts';

const TALLEST = 112;
/** With more bars than this, there is no room for their numbers. */
const MAX_LABELLED = 12;
/** With more bars than this, there is no room for gaps or indices either. */
const MAX_SPACED = 24;

/** Shows a measure that is a list, as it is now. */
export function Bars({ values, label }: { values: readonly number[]; label: string }): ReactElement {
  const largest = Math.max(...values.map(Math.abs)) || 1;
  const spaced = values.length <= MAX_SPACED;
  return (
    <div
      className="bars"
      style={spaced ? undefined : { gap: 0 }}
      role="img"
      aria-label={`${label}: ${values.map((value) => formatShort(value)).join(', ')}`}
    >
      {[...values.entries()].map(([index, value]) => (
        <div key={index} className="bar" title={formatShort(value)}>
          {values.length <= MAX_LABELLED && withMinus(formatShort(value, Number.isInteger(value) ? 5 : 2))}
          <i style={{ height: (TALLEST * Math.abs(value)) / largest, opacity: value < 0 ? 0.45 : 1 }} />
          {spaced && index}
        </div>
      ))}
    </div>
  );
}
