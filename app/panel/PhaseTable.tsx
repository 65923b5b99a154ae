import type { ReactElement } from 'react';
import type { Shape } from '../../src/index.ts';
import type { ListParameter, MatrixParameter } from '../../src/scene/parameter.ts';
import { NumberField } from '../inputs/NumberField.tsx';
import { type AppState, useApp } from '../state/store.ts';
import { PhaseSwatch } from '../ui/PhaseSwatch.tsx';

interface Props {
  parameter: ListParameter | MatrixParameter;
  value: number[] | number[][];
  onChange(value: number[] | number[][]): void;
}

/** The table shows only this many of the phases of a start from random grains. */
const GRAINS_SHOWN = 4;

/** Edits a number for each phase, or for each pair of them. A matrix shows only its upper half, which determines the rest. */
export function PhaseTable({ parameter, value, onChange }: Props): ReactElement {
  const phases = [...Array(Math.max(useApp(phaseCount), value.length)).keys()];
  const { label, default: fallback } = parameter;
  const heading = (phase: number): ReactElement => (
    <th key={phase}>
      <PhaseSwatch phase={phase} /> {phase}
    </th>
  );

  if (parameter.type === 'list') {
    const list = phases.map((phase) => (value as number[])[phase] ?? fallback);
    const cells = phases.map((phase) => (
      <td key={phase}>
        <NumberField
          label={`${label} ${phase}`}
          value={list[phase]}
          onChange={(next) => onChange(list.with(phase, next))}
        />
      </td>
    ));
    return <Table headings={phases.map(heading)} rows={[<tr key="list">{cells}</tr>]} />;
  }

  const sign = parameter.symmetry === 'symmetric' ? 1 : -1;
  const upper = (i: number, j: number): number => (value as number[][])[i]?.[j] ?? fallback;
  const change = (row: number, column: number, next: number): void => {
    const entry = (i: number, j: number): number => {
      if (i === j) return 0;
      // Adding 0 turns -0 into 0.
      if (i > j) return sign * entry(j, i) + 0;
      return i === row && j === column ? next : upper(i, j);
    };
    onChange(phases.map((i) => phases.map((j) => entry(i, j))));
  };
  const rows = phases.slice(0, -1).map((i) => (
    <tr key={i}>
      {heading(i)}
      {phases.slice(1).map((j) => (
        <td key={j}>
          {j > i && (
            <NumberField label={`${label} ${i}, ${j}`} value={upper(i, j)} onChange={(next) => change(i, j, next)} />
          )}
        </td>
      ))}
    </tr>
  ));
  return <Table headings={[<td key="corner" />, ...phases.slice(1).map(heading)]} rows={rows} />;
}

function Table({ headings, rows }: { headings: ReactElement[]; rows: ReactElement[] }): ReactElement {
  return (
    <div className="phase-table">
      <table>
        <thead>
          <tr>{headings}</tr>
        </thead>
        <tbody>{rows}</tbody>
      </table>
    </div>
  );
}

function phaseCount({ scene }: AppState): number {
  const shapes = [scene, ...(scene?.events ?? [])].flatMap((edit) => edit?.shapes ?? []);
  return 1 + Math.max(1, ...shapes.map((shape) => (shape.phase ?? 1) + phasesShownFor(shape) - 1));
}

function phasesShownFor(shape: Shape): number {
  if (shape.type === 'voronoi') return Math.min(shape.count, GRAINS_SHOWN);
  return shape.type === 'grains' ? GRAINS_SHOWN : 1;
}
