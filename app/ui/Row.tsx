import { Switch } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import type { Described } from '../../src/scene/parameter.ts';
import { useDescribed } from './described.ts';
import { Tip } from './Tip.tsx';

/** Shows a control with its name, its unit, and its help on hover or focus. */
export function Row({ about: declared, children }: { about: Described; children: ReactNode }): ReactElement {
  const about = useDescribed()(declared);
  return (
    <div className="row">
      <Tip text={about.help} side="left">
        <button type="button" className="name" aria-label={`About ${about.label} ${about.unit ?? ''}`}>
          {about.label}
          {about.unit && <span className="unit"> {about.unit}</span>}
        </button>
      </Tip>
      {children}
    </div>
  );
}

export function SwitchRow({
  about,
  value,
  onChange,
}: {
  about: Described;
  value: boolean;
  onChange(value: boolean): void;
}): ReactElement {
  return (
    <Row about={about}>
      <Switch.Root className="switch" aria-label={about.label} checked={value} onCheckedChange={onChange}>
        <Switch.Thumb />
      </Switch.Root>
    </Row>
  );
}
