import { type ReactElement, useState } from 'react';
import type { Simulation } from '../../src/index.ts';
import {
  type Refinement,
  runStudy,
  type Study,
  type StudyRow,
  type StudyRun,
  withErrors,
} from '../../src/simulation/study.ts';
import { NumberField } from '../inputs/NumberField.tsx';
import { entryAt } from '../playback/record.ts';
import { formatShort, withMinus } from '../state/format.ts';
import { hasTime } from '../state/selectors.ts';
import type { AppState } from '../state/store.ts';
import { getState } from '../state/store.ts';
import { useDescribed } from '../ui/described.ts';
import { JobBar } from '../ui/JobBar.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Row } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Select } from '../ui/Select.tsx';
import { type Rows, Table } from '../ui/Table.tsx';
import { useJob } from '../ui/use-job.ts';
import { CopyReport } from './CopyReport.tsx';
import { ErrorPlot } from './ErrorPlot.tsx';

const MEASURE = { label: 'Measure', help: 'The number whose error is followed.' };
const REFINE = {
  label: 'Halve',
  help: 'What is halved from one run to the next. An error that comes from the other stays.',
};
const STEPS = { label: 'Up to step', help: 'The last step of the scene as it is. The finer runs go to the same time.' };
const RUNS = {
  label: 'Runs',
  help: 'The first is the scene as it is. In 2D each takes some eight times as long as the one before.',
};
/** A scene that has not been run is studied over this fraction of its length, when the shape is likely still there. */
const DEFAULT_SHARE = 0.25;
/** A scene without a stop is taken to be this long. */
const STEPS_WITHOUT_STOP = 80;

function refinementsOf(state: AppState): Partial<Record<Refinement, string>> {
  if (state.model?.meshFree) return { step: 'The step' };
  return hasTime(state) ? { both: 'Both', grid: 'The cells', step: 'The step' } : { grid: 'The cells' };
}

function numbersOf({ record, steps }: AppState): string[] {
  return Object.entries(entryAt(record.samples, steps)?.measures ?? {}).flatMap(([name, value]) =>
    typeof value === 'number' ? [name] : [],
  );
}

function defaultStudy(state: AppState): Study {
  const measures = numbersOf(state);
  return {
    refine: Object.keys(refinementsOf(state))[0] as Refinement,
    measure: measures.includes(state.plotted) ? state.plotted : measures[0],
    steps: defaultSteps(state),
    runs: 3,
  };
}

function defaultSteps({ simulation, start, steps, ended, model }: AppState): number {
  if (model?.instant) return 0;
  if (ended === 'vanished') return Math.ceil(DEFAULT_SHARE * steps);
  if (steps > 0) return steps;
  const stop = simulation?.lastStep(start?.stop ?? {}) ?? 0;
  return Math.ceil(DEFAULT_SHARE * (Number.isFinite(stop) ? stop : STEPS_WITHOUT_STOP));
}

export function StudyDialog(): ReactElement {
  const job = useJob();
  const [state] = useState(getState);
  const [study, setStudy] = useState(() => defaultStudy(state));
  const [done, setDone] = useState<{ study: Study; runs: StudyRun[] }>();
  const describe = useDescribed();
  const { model, document } = state.simulation as Simulation;
  const labelOf = (measure: string): string => describe(model.measures[measure]).label;

  const run = (): void =>
    job.start(async (gpu, report) => {
      let runs: StudyRun[] = [];
      setDone(undefined);
      const tell = (fraction: number): void => report(`Run ${runs.length + 1} of ${study.runs}`, fraction);
      for await (const finished of runStudy(gpu, document, study, tell)) {
        runs = [...runs, finished];
        setDone({ study, runs });
      }
    });

  const rows = withErrors(done?.runs ?? []);
  const table = done && tableOf(rows, labelOf(done.study.measure));
  return (
    <Modal title="Convergence study" size="medium">
      <div className="columns">
        <Row about={MEASURE}>
          <Select
            label={MEASURE.label}
            options={numbersOf(state).map((name) => [name, labelOf(name)])}
            value={study.measure}
            onChange={(measure) => setStudy({ ...study, measure })}
          />
        </Row>
        <Row about={REFINE}>
          <Segmented
            label={REFINE.label}
            options={refinementsOf(state)}
            value={study.refine}
            onChange={(refine) => setStudy({ ...study, refine: refine as Refinement })}
          />
        </Row>
        <Row about={RUNS}>
          <Segmented
            label={RUNS.label}
            options={{ 3: 3, 4: 4, 5: 5 }}
            value={String(study.runs)}
            onChange={(runs) => setStudy({ ...study, runs: Number(runs) })}
          />
        </Row>
        {!model.instant && (
          <Row about={STEPS}>
            <NumberField
              label={STEPS.label}
              value={study.steps}
              onChange={(steps) => setStudy({ ...study, steps: Math.max(0, Math.round(steps)) })}
            />
          </Row>
        )}
      </div>
      <JobBar job={job}>
        {table && <CopyReport summary={`convergence of ${model.id}`} {...table} />}
        <button type="button" className="button primary" onClick={run}>
          Run the study
        </button>
      </JobBar>
      {done && table && (
        <>
          <ErrorPlot rows={rows} axis={done.study.refine === 'step' ? 'dt' : 'cells'} />
          <Table {...table} />
          <p className="prose" role="status">
            {verdictOf(rows)}
          </p>
        </>
      )}
    </Modal>
  );
}

function tableOf(rows: readonly StudyRow[], label: string): Rows {
  const figure = (value: number | undefined, digits: number): string | undefined =>
    value === undefined ? undefined : withMinus(formatShort(value, digits));
  const columns = Object.entries({
    Cells: rows.map(({ cells }) => cells?.join(' × ')),
    'Time step': rows.map(({ dt }) => figure(dt, 4)),
    [label]: rows.map(({ value }) => figure(value, 7)),
    Exact: rows.map(({ exact }) => figure(exact, 7)),
    [rows[0].exact === undefined ? 'Change' : 'Error']: rows.map(({ error }) => figure(error, 3)),
    Order: rows.map(({ order }) => order?.toFixed(2)),
  }).filter(([, cells]) => cells.some(Boolean));
  return {
    headings: columns.map(([heading]) => heading),
    rows: rows.map((_, run) => columns.map(([, cells]) => cells[run] ?? '')),
  };
}

function verdictOf(rows: readonly StudyRow[]): string {
  const { order, error, value, exact } = rows[rows.length - 1];
  const subject = exact === undefined ? 'No exact value is known here. The change between runs' : 'The error';
  if (error !== undefined && error < 2e-6 * Math.abs(value))
    return `${subject} is down to the rounding of f32, so the order means nothing.`;
  if (order === undefined) return '';
  if (order > 0.3) return `${subject} falls with order ${order.toFixed(2)} between the finest runs.`;
  return `${subject} does not fall steadily. It may come from what was not halved, or two errors may cancel on the coarser runs.`;
}
