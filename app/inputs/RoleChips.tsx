import type { ReactElement } from 'react';
import type { Pen } from '../../src/scene/declaration.ts';
import { PENS } from '../../src/view/look.ts';
import { chooseRole, setAttribute } from '../commands/ink.ts';
import { defaultValue } from '../drawing/ink.ts';
import { useApp } from '../state/store.ts';
import { PhaseSwatch } from '../ui/PhaseSwatch.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { AttributeField } from './AttributeField.tsx';

/** Shows what the ink means, and the numbers that it carries. */
export function RoleChips(): ReactElement | null {
  const roles = useApp(({ model }) => model?.roles);
  const params = useApp((state) => state.params);
  const scene = useApp((state) => state.scene);
  const role = useApp((state) => state.role);
  const attributes = useApp((state) => state.attributes);
  if (!roles?.[role]) return null;
  const chips = Object.entries(roles).map(([name, { label, pen, help }]) => [
    name,
    <span key={name} title={help}>
      <i className="swatch" style={{ background: colourOf(pen) }} /> {label}
    </span>,
  ]);
  return (
    <>
      {chips.length > 1 && (
        <Segmented label="What the ink means" options={Object.fromEntries(chips)} value={role} onChange={chooseRole} />
      )}
      {Object.entries(roles[role].attributes ?? {}).map(([name, attribute]) => (
        <span key={name} className="attribute" title={attribute.help}>
          {name === 'phase' && <PhaseSwatch phase={Number(attributes.phase ?? 1)} />}
          {name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)}
          <AttributeField
            attribute={attribute}
            value={attributes[name] ?? defaultValue(name, attribute, { params, scene })}
            onChange={(value) => setAttribute(name, value)}
          />
        </span>
      ))}
    </>
  );
}

function colourOf(pen: Pen): string {
  if (pen === 'region') return 'var(--accent)';
  return pen === 'source' ? PENS.source.fill : PENS[pen].line;
}
