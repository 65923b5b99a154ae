import { modelEntry } from '../../src/models/registry.ts';
import type { Parameter } from '../../src/scene/parameter.ts';
import { isSame } from '../../src/scene/same.ts';
import type { ParamValue } from '../../src/scene/scene.ts';
import { formatShort } from './format.ts';
import type { AppState } from './store.ts';

/** Returns a name for each run of a comparison: its model, and its values of the settings in which the runs differ. */
export function captionsOf(state: AppState): string[] {
  const runs = [state, ...state.rivals];
  const differs = (name: string): boolean => {
    const values = runs.flatMap(({ simulation }) => [simulation?.params[name]].filter((value) => value !== undefined));
    return values.some((value) => !isSame(value, values[0]));
  };
  const names = [...new Set(['dt', ...state.compare.flatMap(({ params }) => Object.keys(params))])].filter(differs);
  return [state.model?.id, ...state.compare.map(({ model }) => model)].map((id, index) => {
    const { model, simulation } = runs[index] ?? {};
    const settings = names.flatMap((name) =>
      model?.parameters[name] && simulation ? [textOf(model.parameters[name], simulation.params[name])] : [],
    );
    return [id && modelEntry(id).title, ...settings].join(' · ');
  });
}

function textOf(parameter: Parameter, value: ParamValue): string {
  const { label } = parameter;
  if (parameter.type === 'choice') return parameter.options[String(value)];
  if (typeof value === 'boolean') return `${label} ${value ? 'on' : 'off'}`;
  if (typeof value === 'number') return `${label} ${formatShort(value, 3)}`;
  return typeof value === 'string' || Array.isArray(value) ? `${label} ${value}` : `${label} from an array`;
}
