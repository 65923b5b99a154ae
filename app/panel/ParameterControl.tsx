import type { ReactElement } from 'react';
import type { Parameter } from '../../src/models/model.ts';
import type { ParamValue } from '../../src/scene/scene.ts';
import { useSession } from '../session/context.ts';
import { useApp } from '../store.ts';
import { NumberField } from '../ui/NumberField.tsx';
import { Row, SwitchRow } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';

export function ParameterControl({ name, parameter }: { name: string; parameter: Parameter }): ReactElement | null {
  const session = useSession();
  const params = useApp((state) => state.params);
  const domain = useApp(({ scene }) => scene?.domain);
  const value = params[name];
  const change = (next: ParamValue, more = false): void => session.setParams({ [name]: next }, more);
  if (value === undefined || !domain) return null;
  const { label } = parameter;

  if (parameter.type === 'boolean') return <SwitchRow about={parameter} value={value === true} onChange={change} />;
  if (parameter.type === 'choice') {
    return (
      <Row about={parameter}>
        <Segmented label={label} options={parameter.options} value={String(value)} onChange={change} />
      </Row>
    );
  }
  const range = parameter.slider(domain, params);
  return (
    <Row about={parameter}>
      <NumberField label={label} value={Number(value)} onChange={change} />
      <Slider label={label} range={range} logarithmic={parameter.logarithmic} value={Number(value)} onChange={change} />
    </Row>
  );
}
