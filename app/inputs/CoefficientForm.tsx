import { type ReactElement, useState } from 'react';
import type { Domain } from '../../src/index.ts';
import type { Model } from '../../src/models/core/model.ts';
import { withDefaults } from '../../src/scene/declaration.ts';
import type { NumberParameter } from '../../src/scene/parameter.ts';
import { Select } from '../ui/Select.tsx';
import { NumberField } from './NumberField.tsx';

/** A use names the parameter that a field becomes, and the values that its minimum and maximum are mapped to. */
export interface Use {
  readonly name: string;
  readonly range: number[];
}

/** Holds the choice, and gives the controls for it. There is no `use` if none of the model's parameters may vary. */
export function useCoefficientForm(model: Model | undefined, domain: Domain): { use?: Use; form?: ReactElement } {
  const [chosen, setChosen] = useState<Use & { model?: Model }>();
  const varying = Object.entries(model?.parameters ?? {}).filter(
    (entry): entry is [string, NumberParameter] => entry[1].type === 'number' && entry[1].varies === true,
  );
  if (!model || varying.length === 0) return {};
  const usual = (name: string): Use => {
    const { slider } = model.parameters[name] as NumberParameter;
    return { name, range: [...(slider?.(domain, withDefaults(model, domain)) ?? [0, 1])] };
  };
  const use = chosen?.model === model ? chosen : usual(varying[0][0]);
  const end = (index: number, label: string): ReactElement => (
    <NumberField
      label={label}
      value={use.range[index]}
      onChange={(value) => setChosen({ ...use, model, range: use.range.with(index, value) })}
    />
  );
  const form = (
    <>
      <Select
        label="Parameter"
        options={varying.map(([name, { label }]) => [name, label])}
        value={use.name}
        onChange={(name) => setChosen({ ...usual(name), model })}
      />
      <span className="choice">
        from {end(0, 'Value at the least')} to {end(1, 'Value at the greatest')}
      </span>
    </>
  );
  return { use, form };
}
