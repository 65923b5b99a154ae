import type { ReactElement } from 'react';
import type { Domain } from '../../src/index.ts';
import type { Model } from '../../src/models/model.ts';
import type { Boundary } from '../../src/scene/scene.ts';
import { useSession } from '../session/context.ts';
import { useApp } from '../store.ts';
import { NumberField } from '../ui/NumberField.tsx';
import { Row } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';

const VECTORS = {
  min: { label: 'From', unit: 'L', help: 'The lowest corner of the box: x, then y.' },
  max: { label: 'To', unit: 'L', help: 'The highest corner of the box: x, then y.' },
  cells: { label: 'Cells', help: 'Cells along x and along y. Any numbers work.' },
};
const BOUNDARY = { label: 'Sides', help: 'What a front meets at the sides of the box.' };
const BOUNDARIES: Record<Boundary, string> = { wall: 'Walls', periodic: 'Periodic', open: 'Open' };

export function DomainControls({ model }: { model: Model }): ReactElement | null {
  const session = useSession();
  const domain = useApp(({ scene }) => scene?.domain);
  if (!domain) return null;
  const change = (alter: (old: Domain) => Partial<Domain>): void =>
    session.restart((start) => ({ ...start, domain: { ...start.domain, ...alter(start.domain) } }));
  const vector = (key: keyof typeof VECTORS): ReactElement => (
    <Row about={VECTORS[key]}>
      <div className="pair">
        {domain[key]?.map((value, axis) => (
          <NumberField
            key={'xyz'[axis]}
            label={`${VECTORS[key].label} ${'xyz'[axis]}`}
            value={value}
            onChange={(next) => change((old) => ({ [key]: old[key]?.with(axis, next) }))}
          />
        ))}
      </div>
    </Row>
  );
  return (
    <>
      {vector('min')}
      {vector('max')}
      {!model.meshFree && vector('cells')}
      <Row about={BOUNDARY}>
        <Segmented
          label={BOUNDARY.label}
          options={Object.fromEntries(model.boundaries.map((each) => [each, BOUNDARIES[each]]))}
          value={domain.boundary ?? ''}
          onChange={(boundary) => change(() => ({ boundary: boundary as Boundary }))}
        />
      </Row>
      <p className="prose">A change here starts the drawing again.</p>
    </>
  );
}
