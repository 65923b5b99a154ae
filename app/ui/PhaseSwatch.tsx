import type { ReactElement } from 'react';
import { PHASE_COLOURS } from '../../src/view/look.ts';

export function PhaseSwatch({ phase }: { phase: number }): ReactElement {
  return (
    <i
      className="swatch"
      style={{ background: PHASE_COLOURS[(phase - 1) % PHASE_COLOURS.length] ?? 'var(--border-strong)' }}
    />
  );
}
