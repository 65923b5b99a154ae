import { type ReactElement, useState } from 'react';
import { viewOf } from '../../src/simulation/look.ts';
import { framing } from '../../src/simulation/render.ts';
import { useSession } from '../session/context.ts';
import { exportJson, exportOutline, exportPng, exportStl } from '../session/files.ts';
import { useApp } from '../store.ts';
import { Modal } from '../ui/Modal.tsx';
import { NumberField } from '../ui/NumberField.tsx';

/** The largest fits the smallest buffer that WebGPU guarantees. */
const [SMALLEST, LARGEST] = [16, 5760];

export function ExportDialog(): ReactElement | null {
  const session = useSession();
  const domain = useApp(({ scene }) => scene?.domain);
  const model = useApp((state) => state.model);
  const run = useApp(({ simulation }) => simulation?.current.run);
  const [longest, setLongest] = useState(1600);
  if (!domain) return null;
  const { width, height } = framing(viewOf(model ?? {}, domain), longest);
  const andClose = (save: () => void) => (): void => {
    save();
    useApp.setState({ dialog: undefined });
  };
  return (
    <Modal title="Export">
      <section className="format">
        <div>
          <h3>Picture</h3>
          <p className="prose">
            {domain.min.length === 3 ? 'The view' : 'The whole domain'}, as it looks now. The file carries the snapshot,
            so it opens here again.
          </p>
          <p className="size">
            <NumberField
              label="Pixels on the longer side"
              value={longest}
              onChange={(pixels) => setLongest(Math.min(LARGEST, Math.max(SMALLEST, Math.round(pixels))))}
            />
            <span className="prose">
              pixels, for {width} × {height}
            </span>
          </p>
        </div>
        <button type="button" className="button primary" onClick={andClose(() => exportPng(session, longest))}>
          Save PNG
        </button>
      </section>
      <section className="format">
        <div>
          <h3>Snapshot</h3>
          <p className="prose">
            The scene, your edits and the state of the run. It goes on exactly from here, in the app or with{' '}
            <code>meniscus run</code>.
          </p>
        </div>
        <button type="button" className="button" onClick={andClose(() => exportJson(session))}>
          Save JSON
        </button>
      </section>
      {run?.outline && (
        <section className="format">
          <div>
            <h3>Outline</h3>
            <p className="prose">Curves in the domain's units, for a drawing program or a cutter.</p>
          </div>
          <div className="choice">
            {(['svg', 'dxf'] as const).map((format) => (
              <button
                key={format}
                type="button"
                className="button"
                onClick={andClose(() => exportOutline(session, format))}
              >
                Save {format.toUpperCase()}
              </button>
            ))}
          </div>
        </section>
      )}
      {run?.surface && (
        <section className="format">
          <div>
            <h3>Surface</h3>
            <p className="prose">A watertight mesh, in the domain's units, for printing or for CAD.</p>
          </div>
          <button type="button" className="button" onClick={andClose(() => exportStl(session))}>
            Save STL
          </button>
        </section>
      )}
    </Modal>
  );
}
