import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { dismissMessage } from '../commands/dialogs.ts';
import { useApp } from '../state/store.ts';
import { ProgressBar } from '../ui/ProgressBar.tsx';

/** Shorter work shows only as the line under the top bar. */
const PATIENCE_MILLISECONDS = 1000;

/** Shows what floats over the bottom of the window: long work, a notice, and an error. */
export function Notes(): ReactElement {
  return (
    <div className="notes" aria-live="polite">
      <Waiting />
      <Message kind="notice" />
      <Message kind="error" />
    </div>
  );
}

function Waiting(): ReactElement | null {
  const isBusy = useApp(({ waiting, simulation }) => waiting > 0 && simulation !== undefined);
  const progress = useApp((state) => state.progress);
  const [isLong, setLong] = useState(false);
  useEffect(() => {
    setLong(false);
    const timer = isBusy ? setTimeout(() => setLong(true), PATIENCE_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [isBusy]);
  if (!isBusy || !isLong) return null;
  return (
    <div className="note">
      <ProgressBar
        label={progress?.label ?? 'Finishing the step'}
        fraction={progress?.fraction}
        onCancel={progress?.cancel}
      />
    </div>
  );
}

function Message({ kind }: { kind: 'notice' | 'error' }): ReactElement | null {
  const text = useApp((state) => state[kind]);
  if (!text) return null;
  const Icon = kind === 'error' ? CircleAlert : CircleCheck;
  return (
    <div className={`note ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
      <Icon aria-hidden size={17} />
      <p>{text}</p>
      <button type="button" className="button quiet icon" aria-label="Dismiss" onClick={() => dismissMessage(kind)}>
        <X aria-hidden size={15} />
      </button>
    </div>
  );
}
