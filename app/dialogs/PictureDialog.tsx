import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { useSession } from '../session/context.ts';
import { intoPlane } from '../session/dimensions.ts';
import { type Cut, greyOf, shapeOfPicture, suggestCut } from '../session/picture-import.ts';
import { cleared } from '../session/scenes.ts';
import { type AppState, useApp } from '../store.ts';
import { Modal } from '../ui/Modal.tsx';
import { Row } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';

const THRESHOLD = {
  label: 'Threshold',
  help: 'The brightness at which the outline runs, from black at 0 to white at 1.',
};
const SIDE = { label: 'The shape is', help: 'Which side of the threshold becomes the region.' };
const TINT = [43, 111, 224];

/** Shows what a threshold makes of a picture, before it is taken as the starting shape. */
export function PictureDialog({ picture, name }: { picture: ImageBitmap; name: string }): ReactElement {
  const session = useSession();
  const grey = useMemo(() => greyOf(picture), [picture]);
  const [cut, setCut] = useState<Cut>(() => suggestCut(grey));
  const preview = useRef<HTMLCanvasElement>(null);

  useEffect(() => {
    const image = new ImageData(grey.width, grey.height);
    grey.brightness.forEach((value, pixel) => {
      const inside = value < cut.threshold !== cut.invert;
      for (const channel of [0, 1, 2])
        image.data[4 * pixel + channel] = inside ? 0.85 * TINT[channel] + 38 * value : 205 + 50 * value;
      image.data[4 * pixel + 3] = 255;
    });
    preview.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [grey, cut]);

  const take = (): void =>
    session.open(async () => {
      const { scene: open, model } = useApp.getState() as Required<AppState>;
      const scene = cleared(open.domain.min.length === 3 ? intoPlane(open, model) : open);
      return { ...scene, title: name, shapes: [await shapeOfPicture(grey, cut, scene.domain)] };
    });

  return (
    <Modal title="Start from a picture">
      <canvas
        ref={preview}
        className="preview"
        width={grey.width}
        height={grey.height}
        role="img"
        aria-label="The picture, with the shape in blue"
      />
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
          options={{ dark: 'Dark', light: 'Light' }}
          value={cut.invert ? 'light' : 'dark'}
          onChange={(side) => setCut({ ...cut, invert: side === 'light' })}
        />
      </Row>
      <div className="actions">
        <button type="button" className="button primary" onClick={take}>
          Use this shape
        </button>
      </div>
    </Modal>
  );
}
