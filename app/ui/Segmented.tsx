import { ToggleGroup } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  label: string;
  /** Each value has a label. */
  options: Readonly<Record<string, ReactNode>>;
  value: string;
  onChange(value: string): void;
}

/** Shows one choice among a few, all in view. */
export function Segmented({ label, options, value, onChange }: Props): ReactElement {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onChange(next)}
    >
      {Object.entries(options).map(([option, text]) => (
        <ToggleGroup.Item key={option} value={option}>
          {text}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
