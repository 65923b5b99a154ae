import { type ReactElement, useState } from 'react';
import { BENCHMARKS } from '../../src/bench/cases.ts';
import { formatShort } from '../state/format.ts';
import { useApp } from '../state/store.ts';
import { JobBar } from '../ui/JobBar.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Select } from '../ui/Select.tsx';
import { Table } from '../ui/Table.tsx';
import { useJob } from '../ui/use-job.ts';
import { CopyReport } from './CopyReport.tsx';

const HEADINGS = ['Case', 'ms', 'Ratio', 'Against', 'Dispatches', 'Read-backs'];
const SETS: Record<string, { label: string; cases: typeof BENCHMARKS }> = {
  usual: { label: 'The cases with targets', cases: BENCHMARKS.filter(({ target, native }) => target ?? native) },
  all: { label: 'Every case', cases: BENCHMARKS },
  ...Object.fromEntries(BENCHMARKS.map((each) => [each.name, { label: each.name, cases: [each] }])),
};

/** Runs the timings that `meniscus bench` does. */
export function BenchmarkDialog(): ReactElement {
  const job = useJob();
  const adapter = useApp(({ gpu }) => gpu?.adapter);
  const [chosen, setChosen] = useState('usual');
  const [rows, setRows] = useState<string[][]>([]);

  const time = (): void =>
    job.start(async (gpu, report) => {
      setRows([]);
      const { cases } = SETS[chosen];
      for (const [index, { name, description, run }] of cases.entries()) {
        report(name, index / cases.length);
        const { milliseconds, ratio, baseline, dispatches, readBacks } = await run(gpu);
        const row = [
          `${name}: ${description}`,
          formatShort(milliseconds, 3),
          formatShort(ratio, 3),
          baseline.name,
          formatShort(Math.round(dispatches), 3),
          formatShort(readBacks, 3),
        ];
        setRows((earlier) => [...earlier, row]);
      }
    });

  return (
    <Modal title="Benchmark this GPU" size="medium">
      <p className="prose">
        Times operators and steps on {adapter}. Each ratio is to a baseline on the same GPU, most often one pass that
        only copies the same array. Keep this tab in front while it runs.
      </p>
      <JobBar job={job}>
        <Select
          label="Cases"
          options={Object.entries(SETS).map(([name, { label }]) => [name, label])}
          value={chosen}
          onChange={setChosen}
        />
        {rows.length > 0 && <CopyReport summary="timings" headings={HEADINGS} rows={rows} />}
        <button type="button" className="button primary" onClick={time}>
          Run the timings
        </button>
      </JobBar>
      {rows.length > 0 && <Table headings={HEADINGS} rows={rows} />}
    </Modal>
  );
}
