import type { ReactElement } from 'react';
import type { Domain } from '../../src/index.ts';
import type { Model } from '../../src/models/core/model.ts';
import type { Boundary } from '../../src/scene/scene.ts';
import { intoPlane } from '../../src/simulation/documents/dimensions.ts';
import { openDialog } from '../commands/dialogs.ts';
import { VectorField } from '../inputs/VectorField.tsx';
import { useSession } from '../session/context.ts';
import { useApp } from '../state/store.ts';
import { Row } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';

const VECTORS = {
  min: { label: 'From', unit: 'L', help: 'The lowest corner of the box.' },
  max: { label: 'To', unit: 'L', help: 'The highest corner of the box.' },
  cells: { label: 'Cells', help: 'Cells along each axis. Any numbers work.' },
};
const DIMENSIONS = {
  label: 'Dimensions',
  help: 'A 2D drawing is extruded or revolved into 3D. A 3D one is seen along y.',
};
const BOUNDARY = { label: 'Sides', help: 'The boundary condition at the sides of the box.' };
const BOUNDARIES: Record<Boundary, string> = { wall: 'Walls', periodic: 'Periodic', open: 'Open' };

export function DomainControls({ model }: { model: Model }): ReactElement | null {
  const session = useSession();
  const domain = useApp(({ scene }) => scene?.domain);
  if (!domain) return null;
  const change = (alter: (old: Domain) => Partial<Domain>): void =>
    session.restart((start) => ({ ...start, domain: { ...start.domain, ...alter(start.domain) } }));
  const vector = (key: keyof typeof VECTORS): ReactElement => (
    <Row about={VECTORS[key]}>
      <VectorField
        label={VECTORS[key].label}
        value={domain[key] ?? []}
        onChange={(next, axis) => change((old) => ({ [key]: old[key]?.with(axis, next[axis]) }))}
      />
    </Row>
  );
  return (
    <>
      {model.dimensions.length > 1 && (
        <Row about={DIMENSIONS}>
          <Segmented
            label={DIMENSIONS.label}
            options={{ 2: '2D', 3: '3D' }}
            value={String(domain.min.length)}
            onChange={(next) =>
              next === '3' ? openDialog({ kind: 'sweep' }) : session.restart((start) => intoPlane(start, model))
            }
          />
        </Row>
      )}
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
