import { type ReactElement, useState } from 'react';
import { showError } from '../commands/dialogs.ts';
import { formatShort } from '../state/format.ts';

interface Props {
  label: string;
  value: number;
  onChange(value: number): void;
}

/** Edits a number that is taken on Enter or on leaving the field. Escape puts the old one back. */
export function NumberField({ label, value, onChange }: Props): ReactElement {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    setTyped(undefined);
    if (typed === undefined || typed.trim() === '') return;
    const number = Number(typed.replace('−', '-'));
    if (!Number.isFinite(number)) showError(`${label}: "${typed}" is not a number. Write it like 0.25 or 1e-4.`);
    else if (number !== value) onChange(number);
  };
  return (
    <input
      className="field number"
      aria-label={label}
      spellCheck={false}
      value={typed ?? formatShort(value, Number.isInteger(value) ? 9 : 4)}
      onChange={(event) => setTyped(event.target.value)}
      onFocus={(event) => event.target.select()}
      onBlur={commit}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit();
        if (key === 'Escape') setTyped(undefined);
      }}
    />
  );
}
