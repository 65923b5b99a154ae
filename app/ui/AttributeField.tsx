import type { ReactElement } from 'react';
import { type Attribute, downward } from '../../src/scene/parameter.ts';
import { AXES, type Axis } from '../../src/scene/scene.ts';
import { type AppState, type AttributeValue, dimensionsOf } from '../store.ts';
import { AxesField } from './AxesField.tsx';
import { NumberField } from './NumberField.tsx';
import { VectorField } from './VectorField.tsx';

interface Props {
  attribute: Attribute;
  value: AttributeValue;
  onChange(value: AttributeValue): void;
}

/** Something that a shape carries. */
export function AttributeField({ attribute: { type, label }, value, onChange }: Props): ReactElement {
  if (type === 'axes') return <AxesField label={label} value={value as Axis[]} needsOne onChange={onChange} />;
  if (type === 'force') return <VectorField label={label} value={value as number[]} onChange={onChange} />;
  return <NumberField label={label} value={Number(value)} onChange={onChange} />;
}

/** What a shape has that does not say. */
export function usualValue(
  name: string,
  attribute: Attribute,
  state: Pick<AppState, 'params' | 'scene'>,
): AttributeValue {
  if (attribute.type === 'axes') return AXES.slice(0, dimensionsOf(state));
  if (attribute.type === 'force') return downward(dimensionsOf(state));
  const given = state.params[name];
  return attribute.inherits && typeof given === 'number' ? given : attribute.default;
}
