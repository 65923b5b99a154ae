import { Command } from 'commander';
import type { Model } from '../models/core/model.ts';
import { loadModel, MODELS, type ModelEntry, modelEntry } from '../models/registry.ts';
import type { Described, Parameter } from '../scene/parameter.ts';
import { print, printJson, table } from './terminal.ts';

export function modelsCommand(): Command {
  return new Command('models')
    .description('list the models, with their parameters')
    .argument('[id]', 'one model, to be described in full')
    .option('--json', 'print JSON')
    .action(async (id: string | undefined, { json }: { json?: boolean }) => {
      const models = await Promise.all((id === undefined ? MODELS : [modelEntry(id)]).map(describe));
      if (json) return printJson(models);
      const row = ({ id, title, parameters }: Description): string[] => [
        id,
        title,
        parameters.map(({ name }) => name).join(', '),
      ];
      print(id === undefined ? table(models.map(row)) : page(models[0]));
    });
}

interface Entry {
  name: string;
  unit?: string;
  help: string;
}

interface ParameterEntry extends Entry {
  type: Parameter['type'];
  default: unknown;
  options?: string[];
}

/** This is what `meniscus models --json` prints for a model. */
interface Description
  extends Pick<ModelEntry, 'id' | 'title' | 'family'>,
    Pick<Model, 'summary' | 'paper' | 'law' | 'dimensions' | 'boundaries'> {
  roles: Entry[];
  parameters: ParameterEntry[];
  measures: Entry[];
  fields: Entry[];
}

export async function describe({ id, title, family }: ModelEntry): Promise<Description> {
  const { summary, paper, law, dimensions, boundaries, ...model } = await loadModel(id);
  const named = (all: Readonly<Record<string, Described>>): Entry[] =>
    Object.entries(all).map(([name, { unit, help }]) => ({ name, unit, help }));
  return {
    id,
    title,
    family,
    summary,
    paper,
    law,
    dimensions,
    boundaries,
    roles: named(model.roles),
    parameters: Object.entries(model.parameters).map(([name, parameter]) => describeParameter(name, parameter)),
    measures: named(model.measures),
    fields: named(model.fields),
  };
}

function describeParameter(name: string, parameter: Parameter): ParameterEntry {
  const { type, unit, help } = parameter;
  const fallback =
    typeof parameter.default === 'object' && 'text' in parameter.default ? parameter.default.text : parameter.default;
  return {
    name,
    type,
    default: fallback,
    options: type === 'choice' ? Object.keys(parameter.options) : undefined,
    unit,
    help,
  };
}

function page({ id, title, summary, paper, boundaries, roles, parameters, measures, fields }: Description): string {
  const section = (heading: string, rows: string[][]): string =>
    `${heading}\n${table(rows.map((row) => ['', ...row]))}`;
  const plain = (all: Description['roles']): string[][] => all.map(({ name, help }) => [name, help]);
  return [
    `${id}: ${title}, after ${paper}\n${summary}\nBoundaries: ${boundaries.join(', ')}`,
    section('Roles', plain(roles)),
    section(
      'Parameters',
      parameters.map((each) => [
        each.name,
        each.options?.join(' | ') ?? each.type,
        `default ${each.default}`,
        each.help,
      ]),
    ),
    section('Measures', plain(measures)),
    section('Fields', plain(fields)),
  ].join('\n\n');
}
