import { ToggleGroup } from 'radix-ui';
import type { ReactElement } from 'react';
import { AXES, type Axis } from '../../src/scene/scene.ts';
import { dimensionsOf } from '../state/selectors.ts';
import { useApp } from '../state/store.ts';

interface Props {
  label: string;
  value: readonly Axis[];
  /** This says whether at least one axis must stay on. */
  needsOne?: boolean;
  onChange(value: Axis[]): void;
}

/** Lets the user choose any set of the axes. */
export function AxesField({ label, value, needsOne, onChange }: Props): ReactElement {
  const axes = AXES.slice(0, useApp(dimensionsOf));
  const change = (next: string[]): void => {
    if (next.length > 0 || !needsOne) onChange(axes.filter((axis) => next.includes(axis)));
  };
  return (
    <ToggleGroup.Root
      type="multiple"
      className="segmented axes"
      aria-label={label}
      value={[...value]}
      onValueChange={change}
    >
      {axes.map((axis) => (
        <ToggleGroup.Item key={axis} value={axis} aria-label={`${label} ${axis}`}>
          {axis}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
