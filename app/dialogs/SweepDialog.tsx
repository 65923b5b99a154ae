import { type ReactElement, useState } from 'react';
import { rounded } from '../../src/models/special.ts';
import { useSession } from '../session/context.ts';
import { intoSpace, type Sweep } from '../session/dimensions.ts';
import { useApp } from '../store.ts';
import { Modal } from '../ui/Modal.tsx';
import { NumberField } from '../ui/NumberField.tsx';

/** Makes a 3D scene of the 2D drawing. */
export function SweepDialog(): ReactElement | null {
  const session = useSession();
  const model = useApp((state) => state.model);
  const width = useApp(({ scene }) => (scene ? scene.domain.max[0] - scene.domain.min[0] : 1));
  const [depth, setDepth] = useState(rounded(0.4 * width, 2));
  if (!model) return null;
  const take = (sweep: Sweep) => (): void => {
    session.restart((start) => intoSpace(start, model, sweep));
    useApp.setState({ dialog: undefined });
  };
  return (
    <Modal title="Into 3D">
      <section className="format">
        <div>
          <h3>Revolve</h3>
          <p className="prose">
            Turns the drawing about the upright line through the middle of the box. Both halves count.
          </p>
        </div>
        <button type="button" className="button primary" onClick={take({ kind: 'revolve' })}>
          Revolve
        </button>
      </section>
      <section className="format">
        <div>
          <h3>Extrude</h3>
          <p className="prose">Gives the drawing a depth. A solid or a medium goes right through the box.</p>
          <p className="size">
            <NumberField label="Depth" value={depth} onChange={(next) => next > 0 && setDepth(next)} />
            <span className="prose">deep, in a box of {rounded(width)}</span>
          </p>
        </div>
        <button type="button" className="button" onClick={take({ kind: 'extrude', depth })}>
          Extrude
        </button>
      </section>
    </Modal>
  );
}
