import type { ReactElement } from 'react';

interface Props {
  label: string;
  /** Each option is a value and its label. */
  options: readonly (readonly [string, string])[];
  value: string;
  onChange(value: string): void;
}

export function Select({ label, options, value, onChange }: Props): ReactElement {
  return (
    <select className="field" aria-label={label} value={value} onChange={(event) => onChange(event.target.value)}>
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}
