import type { ReactElement } from 'react';
import type { Attribute } from '../../src/scene/parameter.ts';
import type { Axis } from '../../src/scene/scene.ts';
import type { AttributeValue } from '../state/store.ts';
import { AxesField } from './AxesField.tsx';
import { NumberField } from './NumberField.tsx';
import { VectorField } from './VectorField.tsx';

interface Props {
  attribute: Attribute;
  value: AttributeValue;
  onChange(value: AttributeValue): void;
}

/** Edits one attribute of a shape, such as a force or a contact angle. */
export function AttributeField({ attribute: { type, label }, value, onChange }: Props): ReactElement {
  if (type === 'axes') return <AxesField label={label} value={value as Axis[]} needsOne onChange={onChange} />;
  if (type === 'force') return <VectorField label={label} value={value as number[]} onChange={onChange} />;
  return <NumberField label={label} value={Number(value)} onChange={onChange} />;
}
