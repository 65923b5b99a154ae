import type { ReactElement } from 'react';
import type { Schedule } from '../../src/scene/parameter.ts';
import { NumberField } from './NumberField.tsx';

interface Props {
  label: string;
  value: Schedule;
  onChange(value: number[]): void;
}

/** Edits a number that rises in stages. The steps are asked for only if it does rise. */
export function ScheduleField({ label, value, onChange }: Props): ReactElement {
  const part = (index: number, words: string, name: string): ReactElement => (
    <span>
      {words}
      <NumberField
        label={`${label}: ${name}`}
        value={value[index]}
        onChange={(next) => onChange(value.with(index, next))}
      />
    </span>
  );
  return (
    <div className="settings schedule">
      {part(0, 'from', 'first value')}
      {part(1, 'up to', 'last value')}
      {value[1] > value[0] && (
        <>
          {part(4, 'by', 'size of a rise')}
          {part(2, 'at step', 'step of the first rise')}
          {part(3, 'and every', 'steps between rises')}
        </>
      )}
    </div>
  );
}
