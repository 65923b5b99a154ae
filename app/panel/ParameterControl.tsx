import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { spaceTimeVariables } from '../../src/formula/parse.ts';
import type { Model } from '../../src/models/core/model.ts';
import { isSampled, type Varying } from '../../src/scene/coefficient.ts';
import { describedIn, type Parameter, type Schedule } from '../../src/scene/parameter.ts';
import type { Axis, Params, ParamValue } from '../../src/scene/scene.ts';
import { AxesField } from '../inputs/AxesField.tsx';
import { FormulaField } from '../inputs/FormulaField.tsx';
import { NumberField } from '../inputs/NumberField.tsx';
import { ScheduleField } from '../inputs/ScheduleField.tsx';
import { useApp } from '../state/store.ts';
import { Row, SwitchRow } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';
import { PhaseTable } from './PhaseTable.tsx';

interface Props {
  params: Params;
  /** `isDragging` is set while a slider is held. */
  onChange(params: Params, isDragging?: boolean): void;
}

/** Shows a control for each of a model's main parameters, or for each of the `advanced` ones. */
export function ParameterControls({
  model,
  advanced = false,
  ...props
}: Props & { model: Model; advanced?: boolean }): ReactElement[] {
  return Object.entries(model.parameters)
    .filter(([, parameter]) => (parameter.advanced ?? false) === advanced)
    .map(([name, parameter]) => <ParameterControl key={name} name={name} declared={parameter} {...props} />);
}

function ParameterControl({
  name,
  declared,
  params,
  onChange,
}: Props & { name: string; declared: Parameter }): ReactElement | null {
  const domain = useApp(({ scene }) => scene?.domain);
  const ownRange = useApp(({ simulation }) => simulation?.current.run.measuring.sliders?.[name]);
  const value = params[name];
  const change = (next: ParamValue, isDragging = false): void => onChange({ [name]: next }, isDragging);
  if (value === undefined || !domain || declared.when?.(params, domain) === false) return null;
  const parameter = describedIn(domain.min.length, declared);
  const { label } = parameter;
  const variables = spaceTimeVariables(domain.min.length);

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
  if (parameter.type === 'formula') {
    return (
      <Row about={parameter}>
        <FormulaField label={label} variables={parameter.variables} value={value as Varying} onChange={change} />
      </Row>
    );
  }
  if (parameter.type === 'schedule') {
    return (
      <Row about={parameter}>
        <ScheduleField label={label} value={value as Schedule} onChange={change} />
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
  if (isSampled(value)) {
    const fallback = typeof parameter.default === 'number' ? parameter.default : parameter.default.of(domain, params);
    return (
      <Row about={parameter}>
        <button
          type="button"
          className="button small"
          aria-label={`Remove the array of ${label}`}
          onClick={() => change(fallback)}
        >
          An array <X aria-hidden size={13} />
        </button>
        {value.range && (
          <div className="settings">
            from{' '}
            <NumberField
              label={`Least ${label}`}
              value={value.range[0]}
              onChange={(low) => change({ ...value, range: value.range?.with(0, low) })}
            />
            to{' '}
            <NumberField
              label={`Greatest ${label}`}
              value={value.range[1]}
              onChange={(high) => change({ ...value, range: value.range?.with(1, high) })}
            />
          </div>
        )}
      </Row>
    );
  }
  const range = ownRange ?? parameter.slider?.(domain, params);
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
