import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Params, Warning } from '../../src/index.ts';

export function Warnings({
  warnings,
  onFix,
}: {
  warnings: readonly Warning[];
  onFix(params: Params): void;
}): ReactElement[] {
  return warnings.map(({ message, fix }) => (
    <div key={message} className="warning" role="status">
      <TriangleAlert aria-hidden size={15} />
      <div>
        {message}
        {fix && (
          <button type="button" className="button" onClick={() => onFix(fix.params)}>
            {fix.label}
          </button>
        )}
      </div>
    </div>
  ));
}
