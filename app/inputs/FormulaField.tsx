import { type ReactElement, useId, useState } from 'react';
import { FormulaError, parseFormula, type Variable } from '../../src/formula/parse.ts';
import type { Varying } from '../../src/scene/coefficient.ts';
import { formatShort } from '../state/format.ts';

interface Props {
  label: string;
  /** This text is shown before the field. */
  prefix?: string;
  variables: readonly Variable[];
  value: Varying;
  onChange(value: Varying): void;
}

/**
 * Edits a number or a formula, taken on Enter or on leaving the field. A mistake is underlined, and stays to be mended.
 */
export function FormulaField({ label, prefix, variables, value, onChange }: Props): ReactElement {
  const [typed, setTyped] = useState<string>();
  const text = typed ?? (typeof value === 'number' ? formatShort(value) : value);
  const mistake = mistakeIn(text, variables);
  const noteId = useId();
  const commit = (): void => {
    if (typed === undefined || mistake) return;
    setTyped(undefined);
    onChange(Number.isFinite(Number(typed)) ? Number(typed) : typed.trim());
  };
  return (
    <div className="formula" data-long={prefix !== undefined || Number.isNaN(Number(text))}>
      {prefix && <span className="unit">{prefix}</span>}
      <input
        className="field"
        aria-label={label}
        aria-invalid={mistake !== undefined}
        aria-describedby={mistake && noteId}
        spellCheck={false}
        autoCapitalize="off"
        value={text}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => {
          if (key === 'Enter') commit();
          if (key === 'Escape') setTyped(undefined);
        }}
      />
      {mistake && <FormulaMistake id={noteId} text={text} mistake={mistake} />}
    </div>
  );
}

export function mistakeIn(text: string, variables: readonly Variable[]): FormulaError | undefined {
  try {
    parseFormula(text, variables);
    return undefined;
  } catch (error) {
    if (error instanceof FormulaError) return error;
    throw error;
  }
}

export function FormulaMistake({
  id,
  text,
  mistake: { start, end, message },
}: {
  id?: string;
  text: string;
  mistake: FormulaError;
}): ReactElement {
  return (
    <p id={id} className="mistake">
      <code>
        {text.slice(0, start)}
        <u>{text.slice(start, end) || '\u00a0\u00a0'}</u>
        {text.slice(end)}
      </code>
      {message[0].toUpperCase() + message.slice(1)}
    </p>
  );
}
