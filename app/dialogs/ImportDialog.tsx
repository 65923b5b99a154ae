import { type ReactElement, useDeferredValue, useEffect, useMemo, useRef, useState } from 'react';
import { extentOf, type Samples } from '../../src/geometry/samples.ts';
import { minus } from '../../src/geometry/vectors.ts';
import type { Scene } from '../../src/index.ts';
import { npyUrl } from '../../src/io/array/npy.ts';
import type { Source } from '../../src/io/source.ts';
import { messageOf } from '../../src/messages/errors.ts';
import { closeDialog, showError } from '../commands/dialogs.ts';
import { inked } from '../drawing/ink.ts';
import { boxOf, hasUnits, sceneOf } from '../import/placing.ts';
import { drawPreview } from '../import/preview.ts';
import { type Choice, phasesOf, type Reading, shapeOf } from '../import/reading.ts';
import { greyOf, mean, normalised, suggestCut } from '../import/threshold.ts';
import { useCoefficientForm } from '../inputs/CoefficientForm.tsx';
import { RoleChips } from '../inputs/RoleChips.tsx';
import { useSession } from '../session/context.ts';
import { formatShort } from '../state/format.ts';
import { type AppState, getState, useApp } from '../state/store.ts';
import { Modal } from '../ui/Modal.tsx';
import { Row } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';

const READING = {
  label: 'Take it as',
  help: 'Grains are patches of one colour or number. In a micrograph they are what lies between thin walls.',
};
const THRESHOLD = {
  label: 'Threshold',
  help: 'Where the outline runs, from the darkest or least at 0 to the lightest or greatest at 1.',
};
const SIDE = { label: 'Keep what is', help: 'Which side of the threshold becomes the shape, or the grains.' };
const SIZE = { label: 'Size', help: 'In its own units, a new scene gets a box round it, and default settings.' };

/** Shows what a file would become, before it is taken. */
export function ImportDialog(): ReactElement | null {
  const dialog = useApp((state) => state.dialog);
  return dialog?.kind === 'import' ? <Choices key={dialog.name} source={dialog.source} name={dialog.name} /> : null;
}

function Choices({ source, name }: { source: Source; name: string }): ReactElement {
  const session = useSession();
  const { domain } = useApp(({ scene }) => scene as Scene);
  const grey = useMemo(() => samplesOf(source), [source]);
  const [reading, setReading] = useState<Reading>('shape');
  const [cut, setCut] = useState(() => (grey ? suggestCut(grey) : { threshold: 0.5, above: true }));
  const [ownUnits, setOwnUnits] = useState(false);
  const { use, form } = useCoefficientForm(
    useApp((state) => state.model),
    domain,
  );
  const choice = useMemo(() => ({ source, reading, grey, cut }), [source, reading, grey, cut]);
  const fits = source.bounds.min.length === domain.min.length;
  const readings: Partial<Record<Reading, string>> = { shape: 'A shape', labels: 'Grains' };
  if (source.kind === 'picture') readings.micrograph = 'A micrograph';
  if (use && fits) readings.coefficient = 'A coefficient';

  const chooseReading = (next: string): void => {
    setReading(next as Reading);
    if (!grey) return;
    // Grains cover more of a micrograph than their walls do.
    const suggested = suggestCut(grey);
    setCut(
      next === 'micrograph'
        ? { ...suggested, above: mean(grey.values.map((value) => Number(value > suggested.threshold))) > 0.5 }
        : suggested,
    );
  };
  const start = (): void =>
    session.open(async () => {
      const { scene, model } = getState() as Required<AppState>;
      return { ...(await sceneOf(choice, scene, model, ownUnits)), title: name };
    });
  const add = (): void => {
    const box = boxOf(source, domain, ownUnits);
    try {
      if (reading === 'shape') session.paint(inked(shapeOf(choice, box), 'add'));
      else if (use && grey) session.setParams({ [use.name]: { data: npyUrl(grey), ...box, range: use.range } });
      closeDialog();
    } catch (error) {
      showError(messageOf(error));
    }
  };

  return (
    <Modal title={`Open ${name}`}>
      <Preview choice={choice} />
      {grey && (
        <Row about={READING}>
          <Segmented label={READING.label} options={readings} value={reading} onChange={chooseReading} />
        </Row>
      )}
      {grey && (reading === 'shape' || reading === 'micrograph') && (
        <>
          <Row about={THRESHOLD}>
            <output>{cut.threshold.toFixed(2)}</output>
            <Slider
              label={THRESHOLD.label}
              range={[0.01, 0.99]}
              value={cut.threshold}
              onChange={(threshold) => setCut({ ...cut, threshold })}
            />
          </Row>
          <Row about={SIDE}>
            <Segmented
              label={SIDE.label}
              options={
                source.kind === 'picture' ? { below: 'Dark', above: 'Light' } : { below: 'Below', above: 'Above' }
              }
              value={cut.above ? 'above' : 'below'}
              onChange={(side) => setCut({ ...cut, above: side === 'above' })}
            />
          </Row>
        </>
      )}
      {reading === 'coefficient' && <div className="settings">{form}</div>}
      {hasUnits(source) && (
        <Row about={SIZE}>
          <Segmented
            label={SIZE.label}
            options={{ fit: 'Fit the box', own: 'Its own units' }}
            value={ownUnits ? 'own' : 'fit'}
            onChange={(size) => setOwnUnits(size === 'own')}
          />
        </Row>
      )}
      {reading === 'shape' && fits && (
        <div className="actions">
          <RoleChips />
        </div>
      )}
      <div className="actions">
        {reading === 'shape' && fits && (
          <button type="button" className="button" onClick={add}>
            Add to the drawing
          </button>
        )}
        <button type="button" className="button primary" onClick={reading === 'coefficient' ? add : start}>
          {reading === 'coefficient' ? 'Use this field' : 'Start from it'}
        </button>
      </div>
    </Modal>
  );
}

function samplesOf(source: Source): Samples | undefined {
  if (source.kind === 'picture') return greyOf(source.raster);
  return source.kind === 'array' ? normalised(source.samples) : undefined;
}

/** Draws the preview at a low priority, so that it may lag behind a slider. */
function Preview({ choice: latest }: { choice: Choice }): ReactElement {
  const choice = useDeferredValue(latest);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [found, setFound] = useState('');
  useEffect(() => {
    try {
      const phases = phasesOf(choice);
      if (canvas.current) drawPreview(canvas.current, choice, phases);
      setFound(phases ? `${extentOf(phases.values)[1]} grains.` : '');
    } catch (error) {
      setFound(messageOf(error));
    }
  }, [choice]);
  const { source } = choice;
  const sides = minus(source.bounds.max, source.bounds.min).map((side) => formatShort(side, 5));
  const leftOut = source.kind === 'svg' && source.artwork.leftOut.join(', ');
  return (
    <figure>
      <canvas ref={canvas} className="preview" role="img" aria-label="What the file would become" />
      <figcaption className="prose" role="status">
        {sides.join(' × ')}
        {hasUnits(source) ? ' in its own units' : ' samples'}. {found}{' '}
        {leftOut && `Left out: ${leftOut}. Convert them to paths to keep them.`}
      </figcaption>
    </figure>
  );
}
