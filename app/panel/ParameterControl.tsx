import type { ReactElement } from 'react';
import type { Varying } from '../../src/formula/coefficient.ts';
import { variablesOf } from '../../src/formula/parse.ts';
import { describedIn, type Parameter } from '../../src/models/model.ts';
import type { Axis, ParamValue } from '../../src/scene/scene.ts';
import { useSession } from '../session/context.ts';
import { useApp } from '../store.ts';
import { AxesField } from '../ui/AxesField.tsx';
import { FormulaField } from '../ui/FormulaField.tsx';
import { NumberField } from '../ui/NumberField.tsx';
import { Row, SwitchRow } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';
import { PhaseTable } from './PhaseTable.tsx';

export function ParameterControl({
  name,
  parameter: declared,
}: {
  name: string;
  parameter: Parameter;
}): ReactElement | null {
  const session = useSession();
  const params = useApp((state) => state.params);
  const domain = useApp(({ scene }) => scene?.domain);
  const value = params[name];
  const change = (next: ParamValue, more = false): void => session.setParams({ [name]: next }, more);
  if (value === undefined || !domain || declared.when?.(params, domain) === false) return null;
  const parameter = describedIn(domain.min.length, declared);
  const { label } = parameter;
  const variables = variablesOf(domain.min.length, true);

  if (parameter.type === 'boolean') return <SwitchRow about={parameter} value={value === true} onChange={change} />;
  if (parameter.type === 'choice') {
    return (
      <Row about={parameter}>
        <Segmented label={label} options={parameter.options} value={String(value)} onChange={change} />
      </Row>
    );
  }
  if (parameter.type === 'axes') {
    return (
      <Row about={parameter}>
        <AxesField label={label} value={value as Axis[]} onChange={change} />
      </Row>
    );
  }
  if (parameter.type === 'list' || parameter.type === 'matrix') {
    return (
      <Row about={parameter}>
        <PhaseTable parameter={parameter} value={value as number[] | number[][]} onChange={change} />
      </Row>
    );
  }
  if (parameter.type === 'vector') {
    const components = value as Varying[];
    return (
      <Row about={parameter}>
        {components.map((component, axis) => (
          <FormulaField
            key={'xyz'[axis]}
            label={`${label} ${'xyz'[axis]}`}
            prefix={'xyz'[axis]}
            variables={variables}
            value={component}
            onChange={(next) => change(components.with(axis, next))}
          />
        ))}
      </Row>
    );
  }
  const range = parameter.slider?.(domain, params);
  return (
    <Row about={parameter}>
      {parameter.varies ? (
        <FormulaField label={label} variables={variables} value={value as Varying} onChange={change} />
      ) : (
        <NumberField label={label} value={Number(value)} onChange={change} />
      )}
      {range && typeof value === 'number' && (
        <Slider label={label} range={range} logarithmic={parameter.logarithmic} value={value} onChange={change} />
      )}
    </Row>
  );
}
