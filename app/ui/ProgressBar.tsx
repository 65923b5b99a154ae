import type { ReactElement } from 'react';

interface Props {
  label: string;
  /** The work is done to this fraction, if that is known. */
  share?: number;
  onCancel?(): void;
}

export function ProgressBar({ label, share, onCancel }: Props): ReactElement {
  return (
    <div className="progress">
      <span>{label}…</span>
      <div
        role="progressbar"
        aria-label={label}
        aria-valuenow={share === undefined ? undefined : Math.round(100 * share)}
      >
        <i style={share === undefined ? undefined : { width: `${100 * share}%` }} />
      </div>
      <button type="button" className="button" disabled={!onCancel} onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
