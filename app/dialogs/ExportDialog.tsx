import { type ReactElement, useState } from 'react';
import { closeDialog } from '../commands/dialogs.ts';
import * as files from '../export/save.ts';
import { NumberField } from '../inputs/NumberField.tsx';
import { layoutOf } from '../picture/still.ts';
import { useSession } from '../session/context.ts';
import { furthestStep } from '../state/selectors.ts';
import { getState, useApp } from '../state/store.ts';
import { Modal } from '../ui/Modal.tsx';
import { Offer } from '../ui/Offer.tsx';
import { Select } from '../ui/Select.tsx';

/** The largest picture fits the smallest buffer limit that WebGPU guarantees. */
const MIN_PIXELS = 16;
const MAX_PIXELS = 5760;
const VIDEO_SIZES = ['480', '720', '1080', '1920'].map((pixels) => [pixels, `${pixels} pixels`] as const);
const MAX_SECONDS = 600;

const wholeWithin = (value: number, min: number, max: number): number =>
  Math.min(max, Math.max(min, Math.round(value)));

export function ExportDialog(): ReactElement | null {
  const simulation = useApp((state) => state.simulation);
  const [longest, setLongest] = useState(1600);
  const [field, setField] = useState(() => getState().view.field);
  if (!simulation) return null;
  const { outline, surface, spline } = simulation.current.run.exporting;
  const { fields } = simulation.current.run.viewing;
  const { width, height } = layoutOf(getState(), longest);
  const chosen = field ?? Object.keys(fields)[0];
  return (
    <Modal title="Export" size="medium">
      <Offer
        title="Picture"
        about={`${outline ? 'The whole domain' : 'The view'}, as it looks now. It carries the snapshot, so it opens here again.`}
        settings={
          <>
            <NumberField
              label="Pixels on the longer side"
              value={longest}
              onChange={(pixels) => setLongest(wholeWithin(pixels, MIN_PIXELS, MAX_PIXELS))}
            />
            pixels, for {width} × {height}
          </>
        }
      >
        <Save format="PNG" make={files.pictureFile(longest)} primary />
      </Offer>
      <Offer
        title="Snapshot or scene"
        about="The JSON snapshot goes on exactly from here. The scene is smaller, and replays your run from its start."
      >
        <Save format="JSON" make={files.snapshotFile} />
        <Save format="scene" make={files.sceneFile} />
      </Offer>
      {!simulation.model.instant && <Video />}
      {outline && (
        <Offer title="Outline" about="Curves in the domain's units, for a drawing program or a cutter.">
          <Save format="SVG" make={files.outlineFile('svg')} />
          <Save format="DXF" make={files.outlineFile('dxf')} />
        </Offer>
      )}
      {surface && (
        <Offer title="Surface" about="A watertight mesh, in the domain's units, for printing or for CAD.">
          <Save format="STL" make={files.surfaceFile} />
        </Offer>
      )}
      {spline && (
        <Offer
          title="Spline"
          about="The knots, weights and control points of the patch, and the level set on it, as JSON."
        >
          <Save format="spline" make={files.splineFile} />
        </Offer>
      )}
      <Offer title="History" about="The measures at each step that has been plotted.">
        <Save format="CSV" make={files.historyFile} />
      </Offer>
      <Offer
        title="Field"
        about="Its values on the grid, for NumPy or for ParaView."
        settings={
          <Select
            label="Field"
            options={Object.keys(fields).map((name) => [name, simulation.model.fields[name].label])}
            value={chosen}
            onChange={setField}
          />
        }
      >
        <Save format="NPY" make={files.fieldFile(chosen, 'npy')} />
        <Save format="VTK" make={files.fieldFile(chosen, 'vtk')} />
      </Offer>
    </Modal>
  );
}

function Video(): ReactElement {
  const [video, setVideo] = useState(() => {
    const state = getState();
    const stop = state.simulation?.lastStep(state.start?.stop ?? {}) ?? 0;
    return {
      lastStep: Number.isFinite(stop) ? Math.max(stop, furthestStep(state)) : furthestStep(state) || 100,
      seconds: 6,
      longest: 1080,
    };
  });
  const settings = (
    <>
      <NumberField
        label="Last step of the video"
        value={video.lastStep}
        onChange={(step) => setVideo({ ...video, lastStep: wholeWithin(step, 1, 1e9) })}
      />
      steps in
      <NumberField
        label="Seconds of video"
        value={video.seconds}
        onChange={(seconds) => setVideo({ ...video, seconds: wholeWithin(seconds, 1, MAX_SECONDS) })}
      />
      seconds, at
      <Select
        label="Size of the video"
        options={VIDEO_SIZES}
        value={String(video.longest)}
        onChange={(pixels) => setVideo({ ...video, longest: Number(pixels) })}
      />
    </>
  );
  return (
    <Offer title="Video" about="The run from its start, with your edits, at an even pace." settings={settings}>
      <Save format="video" make={async (...given) => (await import('../export/video.ts')).videoFile(video)(...given)} />
    </Offer>
  );
}

function Save({ format, make, primary }: { format: string; make: files.FileMaker; primary?: boolean }): ReactElement {
  const session = useSession();
  const save = (): void => {
    files.save(session, make);
    closeDialog();
  };
  return (
    <button type="button" className={primary ? 'button primary' : 'button'} onClick={save}>
      Save {format}
    </button>
  );
}
