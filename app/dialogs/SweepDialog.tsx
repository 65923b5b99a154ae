import { type ReactElement, useState } from 'react';
import { rounded } from '../../src/messages/wording.ts';
import { intoSpace, type Sweep } from '../../src/simulation/documents/dimensions.ts';
import { closeDialog } from '../commands/dialogs.ts';
import { NumberField } from '../inputs/NumberField.tsx';
import { useSession } from '../session/context.ts';
import { useApp } from '../state/store.ts';
import { Modal } from '../ui/Modal.tsx';
import { Offer } from '../ui/Offer.tsx';

/** Makes a 3D scene of the 2D drawing. */
export function SweepDialog(): ReactElement | null {
  const session = useSession();
  const model = useApp((state) => state.model);
  const width = useApp(({ scene }) => (scene ? scene.domain.max[0] - scene.domain.min[0] : 1));
  const [depth, setDepth] = useState(rounded(0.4 * width, 2));
  if (!model) return null;
  const take = (sweep: Sweep) => (): void => {
    session.restart((start) => intoSpace(start, model, sweep));
    closeDialog();
  };
  return (
    <Modal title="Into 3D">
      <Offer
        title="Revolve"
        about="Turns the drawing about the upright line through the middle of the box. Both halves count."
      >
        <button type="button" className="button primary" onClick={take({ kind: 'revolve' })}>
          Revolve
        </button>
      </Offer>
      <Offer
        title="Extrude"
        about="Gives the drawing a depth. A solid or a medium goes right through the box."
        settings={
          <>
            <NumberField label="Depth" value={depth} onChange={(next) => next > 0 && setDepth(next)} />
            deep, in a box of {rounded(width)}
          </>
        }
      >
        <button type="button" className="button" onClick={take({ kind: 'extrude', depth })}>
          Extrude
        </button>
      </Offer>
    </Modal>
  );
}
