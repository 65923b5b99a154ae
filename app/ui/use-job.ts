import { useEffect, useRef, useState } from 'react';
import { type Gpu, openGpu } from '../../src/index.ts';
import { messageOf } from '../../src/messages/errors.ts';
import { useSession } from '../session/context.ts';

export interface Job {
  /** This is set while the job runs. */
  readonly progress?: { readonly label: string; readonly fraction: number };
  readonly error?: string;
  start(work: (gpu: Gpu, report: (label: string, fraction: number) => void) => Promise<void>): void;
  cancel(): void;
}

/**
 * Runs long work for a dialog. The work has a device of its own, so cancelling is immediate and cannot harm the open
 * run.
 */
export function useJob(): Job {
  const session = useSession();
  const [status, setStatus] = useState<Pick<Job, 'progress' | 'error'>>({});
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  const start: Job['start'] = async (work) => {
    const job = new AbortController();
    running.current = job;
    const report = (label: string, fraction: number): void => {
      job.signal.throwIfAborted();
      setStatus({ progress: { label, fraction } });
    };
    session.pause();
    report('Starting', 0);
    let gpu: Gpu | undefined;
    job.signal.addEventListener('abort', () => gpu?.dispose());
    try {
      gpu = await openGpu();
      await work(gpu, report);
      if (!job.signal.aborted) setStatus({});
    } catch (error) {
      if (!job.signal.aborted) setStatus({ error: messageOf(error) });
    }
    gpu?.dispose();
  };
  const cancel = (): void => {
    running.current?.abort();
    setStatus({});
  };
  return { ...status, start, cancel };
}
