import { type ReactElement, useState } from 'react';
import { modelEntry } from '../../src/models/registry.ts';
import { formatCriterion, formatMeasured } from '../../src/validation/report.ts';
import type { Result } from '../../src/validation/result.ts';
import { runCheck, selectChecks } from '../../src/validation/validate.ts';
import { useApp } from '../state/store.ts';
import { JobBar } from '../ui/JobBar.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Table } from '../ui/Table.tsx';
import { useJob } from '../ui/use-job.ts';
import { CopyReport } from './CopyReport.tsx';

const HEADINGS = ['Result', 'Model', 'Check', 'Measured', 'Expected'];

function rowOf(result: Result): string[] {
  return [result.pass ? 'pass' : 'FAIL', result.model, result.name, formatMeasured(result), formatCriterion(result)];
}

/** Runs the checks that `meniscus validate` does. */
export function VerifyDialog(): ReactElement {
  const job = useJob();
  const model = useApp((state) => state.model?.id ?? 'mbo');
  const adapter = useApp(({ gpu }) => gpu?.adapter);
  const [scope, setScope] = useState('model');
  const [results, setResults] = useState<Result[]>([]);
  const [isComplete, setComplete] = useState(false);

  const verify = (): void =>
    job.start(async (gpu, report) => {
      setResults([]);
      setComplete(false);
      const checks = await selectChecks(scope === 'model' ? [model] : [], { full: scope === 'full' });
      for (const [index, { id, check }] of checks.entries()) {
        report(`${id}: ${check.name}`, index / checks.length);
        const found = await runCheck(gpu, id, check);
        setResults((earlier) => [...earlier, ...found]);
      }
      setComplete(true);
    });

  const failed = results.filter(({ pass }) => !pass);
  const summary = `${results.length - failed.length} passed, ${failed.length} failed${isComplete ? '' : ', so far'}`;
  const rows = [...failed, ...results.filter(({ pass }) => pass)].map(rowOf);
  return (
    <Modal title="Verify on this GPU" size="medium">
      <p className="prose">
        Runs the shipped models on {adapter}, and compares their results with closed forms, published tables and
        reference values. The long checks can take hours without a graphics card.
      </p>
      <JobBar job={job}>
        <Segmented
          label="Checks"
          options={{ model: modelEntry(model).title, all: 'Everything', full: 'With the long checks' }}
          value={scope}
          onChange={setScope}
        />
        {results.length > 0 && <CopyReport summary={summary} headings={HEADINGS} rows={rows} />}
        <button type="button" className="button primary" onClick={verify}>
          Run the checks
        </button>
      </JobBar>
      {results.length > 0 && (
        <>
          <h3 role="status">{summary}</h3>
          <Table headings={HEADINGS} rows={rows} words={3} />
        </>
      )}
    </Modal>
  );
}
