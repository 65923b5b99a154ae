import type { ReactElement } from 'react';
import { AXES } from '../../src/scene/scene.ts';
import { NumberField } from './NumberField.tsx';

interface Props {
  label: string;
  value: readonly number[];
  onChange(value: number[], axis: number): void;
}

/** Edits a number for each axis. */
export function VectorField({ label, value, onChange }: Props): ReactElement {
  return (
    <div className="vector" data-axes={value.length}>
      {value.map((number, axis) => (
        <NumberField
          key={AXES[axis]}
          label={`${label} ${AXES[axis]}`}
          value={number}
          onChange={(next) => onChange(value.with(axis, next), axis)}
        />
      ))}
    </div>
  );
}
