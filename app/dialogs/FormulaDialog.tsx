import { type ReactElement, useState } from 'react';
import { spaceVariables } from '../../src/formula/parse.ts';
import type { Domain } from '../../src/index.ts';
import { rounded } from '../../src/messages/wording.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { closeDialog } from '../commands/dialogs.ts';
import { inked } from '../drawing/ink.ts';
import { FormulaMistake, mistakeIn } from '../inputs/FormulaField.tsx';
import { RoleChips } from '../inputs/RoleChips.tsx';
import { useSession } from '../session/context.ts';
import { useApp } from '../state/store.ts';
import { Modal } from '../ui/Modal.tsx';

export function FormulaDialog(): ReactElement | null {
  const session = useSession();
  const domain = useApp(({ scene }) => scene?.domain);
  const [inside, setInside] = useState(() => (domain ? flowerIn(domain) : ''));
  if (!domain) return null;
  const mistake = mistakeIn(inside, spaceVariables(domain.min.length));
  const paint = (op: 'add' | 'subtract'): void => {
    session.paint(inked({ type: 'formula', inside }, op));
    closeDialog();
  };
  return (
    <Modal title="Shape from a formula">
      <p className="prose">
        The shape is where this is negative. It may use {spaceVariables(domain.min.length).join(', ')}, pi, + − * / ^,
        and the usual functions.
      </p>
      <div className="formula" data-long>
        <textarea
          className="field"
          rows={3}
          aria-label="Formula"
          aria-invalid={mistake !== undefined}
          spellCheck={false}
          value={inside}
          onChange={(event) => setInside(event.target.value)}
        />
        {mistake && <FormulaMistake text={inside} mistake={mistake} />}
      </div>
      <div className="actions">
        <RoleChips />
        <button type="button" className="button" disabled={mistake !== undefined} onClick={() => paint('subtract')}>
          Cut away
        </button>
        <button type="button" className="button primary" disabled={mistake !== undefined} onClick={() => paint('add')}>
          Add
        </button>
      </div>
    </Modal>
  );
}

/** Returns an example that fits the domain. */
function flowerIn(domain: Domain): string {
  const [x, y, z] = spaceVariables(domain.min.length).map((name, axis) => {
    const middle = rounded((domain.min[axis] + domain.max[axis]) / 2, 6);
    return middle === 0 ? name : `${name} ${middle > 0 ? '-' : '+'} ${Math.abs(middle)}`;
  });
  if (z) return `hypot(hypot(${x}, ${y}) - ${rounded(sizeOf(domain) / 4)}, ${z}) - ${rounded(sizeOf(domain) / 8)}`;
  return `hypot(${x}, ${y}) - ${rounded(sizeOf(domain) / 4)}*(1 + 0.3*cos(5*atan2(${y}, ${x})))`;
}
