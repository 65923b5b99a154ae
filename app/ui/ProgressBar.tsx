import type { ReactElement } from 'react';

interface Props {
  label: string;
  /** The work is done to this fraction, if that is known. */
  fraction?: number;
  onCancel?(): void;
}

export function ProgressBar({ label, fraction, onCancel }: Props): ReactElement {
  return (
    <div className="progress">
      <span>{label}…</span>
      <div
        role="progressbar"
        aria-label={label}
        aria-valuenow={fraction === undefined ? undefined : Math.round(100 * fraction)}
      >
        <i style={fraction === undefined ? undefined : { width: `${100 * fraction}%` }} />
      </div>
      <button type="button" className="button" disabled={!onCancel} onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
