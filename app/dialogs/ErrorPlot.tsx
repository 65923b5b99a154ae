import type { ReactElement } from 'react';
import type { StudyRow } from '../../src/simulation/study.ts';
import { formatShort } from '../state/format.ts';

const WIDTH = 700;
const HEIGHT = 230;
const MARGIN = { left: 58, right: 70, top: 14, bottom: 40 };
const GUIDES = [1, 2];

/** Shows the error against the refinement on logarithmic axes, with the slopes of first and second order beside it. */
export function ErrorPlot({ rows, axis }: { rows: readonly StudyRow[]; axis: 'dt' | 'cells' }): ReactElement | null {
  const points = rows.flatMap(({ error }, run) => (error ? [[run, Math.log10(error)]] : []));
  if (points.length === 0) return null;
  const [firstRun, firstError] = points[0];
  const last = Math.max(2, rows.length - 1);
  const guided = (order: number): number => firstError - order * Math.log10(2) * (last - firstRun);
  const heights = [...points.map(([, error]) => error), ...GUIDES.map(guided)];
  const low = Math.floor(Math.min(...heights));
  const high = Math.ceil(Math.max(...heights));
  const x = (run: number): number => MARGIN.left + 20 + ((WIDTH - MARGIN.left - MARGIN.right - 20) * run) / last;
  const y = (error: number): number =>
    MARGIN.top + ((HEIGHT - MARGIN.top - MARGIN.bottom) * (high - error)) / (high - low);
  const decades = Array.from({ length: high - low + 1 }, (_, index) => low + index);
  return (
    <svg
      className="error-plot"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label="The error against the refinement"
    >
      {decades.map((decade) => (
        <g key={decade}>
          <path className="rule" d={`M${MARGIN.left} ${y(decade)}H${x(last)}`} />
          <text x={MARGIN.left - 8} y={y(decade) + 4} textAnchor="end">
            {formatShort(10 ** decade)}
          </text>
        </g>
      ))}
      {[...rows.entries()].map(([run, { dt = 0, cells }]) => (
        <text key={run} x={x(run)} y={HEIGHT - 22} textAnchor="middle">
          {axis === 'dt' ? formatShort(dt, 3) : cells?.[0]}
        </text>
      ))}
      <text x={x(last / 2)} y={HEIGHT - 4} textAnchor="middle">
        {axis === 'dt' ? 'Time step' : 'Cells along x'}
      </text>
      {GUIDES.map((order) => (
        <g key={order}>
          <path className="guide" d={`M${x(firstRun)} ${y(firstError)}L${x(last)} ${y(guided(order))}`} />
          <text x={x(last) + 10} y={y(guided(order)) + 4}>
            order {order}
          </text>
        </g>
      ))}
      <polyline points={points.map(([run, error]) => `${x(run)},${y(error)}`).join(' ')} />
      {points.map(([run, error]) => (
        <circle key={run} cx={x(run)} cy={y(error)} r={4} />
      ))}
    </svg>
  );
}
