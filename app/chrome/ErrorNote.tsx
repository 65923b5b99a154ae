import { CircleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useApp } from '../store.ts';

export function ErrorNote(): ReactElement | null {
  const error = useApp((state) => state.error);
  if (!error) return null;
  return (
    <div className="error" role="alert">
      <CircleAlert aria-hidden size={17} />
      <p>{error}</p>
      <button
        type="button"
        className="button quiet icon"
        aria-label="Dismiss"
        onClick={() => useApp.setState({ error: undefined })}
      >
        <X aria-hidden size={15} />
      </button>
    </div>
  );
}
