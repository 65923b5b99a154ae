import type { ReactElement } from 'react';
import type { Model } from '../../src/models/core/model.ts';
import { setViewOptions, showField } from '../commands/view.ts';
import { useSession } from '../session/context.ts';
import { dimensionsOf, hasTime } from '../state/selectors.ts';
import { useApp } from '../state/store.ts';
import { Row, SwitchRow } from '../ui/Row.tsx';
import { Select } from '../ui/Select.tsx';

const FIELD = {
  label: 'Colour',
  help: 'A field to show in colour under the outline.',
  inSpace: { help: 'A field to show in colour on the slice.' },
};
const TRAIL = { label: 'Trail', help: 'Earlier outlines, at equal numbers of steps.' };
const PROBE = { label: 'Probe', help: 'The place under the pointer, and the value of the coloured field there.' };
const EXACT = { label: 'Exact solution', help: 'What theory gives, as a dashed line, where it is known.' };

export function ViewControls({ model }: { model: Model }): ReactElement {
  const session = useSession();
  const view = useApp((state) => state.view);
  const hasTrail = useApp((state) => dimensionsOf(state) === 2 && hasTime(state));
  const run = useApp(({ simulation }) => simulation?.current.run);

  const fields = Object.entries(model.fields)
    .filter(([name]) => run?.viewing.fields[name])
    .map(([name, { label }]) => [name, label] as const);
  return (
    <>
      <Row about={FIELD}>
        <Select
          label={FIELD.label}
          options={[['', 'None'], ...fields]}
          value={view.field ?? ''}
          onChange={(field) => showField(field || undefined)}
        />
      </Row>
      {hasTrail && <SwitchRow about={TRAIL} value={view.trail} onChange={(trail) => setViewOptions({ trail })} />}
      <SwitchRow about={PROBE} value={view.probe} onChange={(probe) => setViewOptions({ probe })} />
      {model.exact && <SwitchRow about={EXACT} value={view.exact} onChange={(exact) => setViewOptions({ exact })} />}
      {Object.entries(model.marks ?? {})
        .filter(([name]) => run?.viewing.marks?.[name])
        .map(([name, about]) => (
          <SwitchRow
            key={name}
            about={about}
            value={view.marks.includes(name)}
            onChange={(shown) => {
              setViewOptions({ marks: shown ? [...view.marks, name] : view.marks.filter((each) => each !== name) });
              session.measure();
            }}
          />
        ))}
    </>
  );
}
