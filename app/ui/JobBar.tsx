import type { ReactElement, ReactNode } from 'react';
import { ProgressBar } from './ProgressBar.tsx';
import type { Job } from './use-job.ts';

/** Shows a job's progress while it runs, and otherwise the controls that start it. */
export function JobBar({ job, children }: { job: Job; children: ReactNode }): ReactElement {
  if (job.progress) return <ProgressBar {...job.progress} onCancel={job.cancel} />;
  return (
    <>
      {job.error && (
        <p className="warning" role="alert">
          {job.error}
        </p>
      )}
      <div className="actions">{children}</div>
    </>
  );
}
