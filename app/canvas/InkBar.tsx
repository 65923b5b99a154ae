import type { ReactElement } from 'react';
import { sizeOf } from '../../src/scene/scene.ts';
import { chooseForm, setBrushWidth, setCutting, setExtrusionDepth } from '../commands/ink.ts';
import { TOOLS } from '../drawing/tools.ts';
import { RoleChips } from '../inputs/RoleChips.tsx';
import { formatShort, withMinus } from '../state/format.ts';
import { dimensionsOf } from '../state/selectors.ts';
import { type Form, useApp } from '../state/store.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';

const FORMS: Record<Form, string> = { round: 'Round', extrude: 'Extrude', through: 'Through', revolve: 'Revolve' };

/** Shows what the ink means, and the options of the tool in hand. */
export function InkBar(): ReactElement | null {
  const tool = TOOLS[useApp((state) => state.tool)];
  const cutting = useApp((state) => state.cutting);
  if (!tool.shapeOf) return null;
  return (
    <div className="floating ink">
      <RoleChips />
      <SolidForm />
      {tool.brush ? (
        <BrushWidth />
      ) : (
        <Segmented
          label="Effect"
          options={{ add: 'Add', cut: 'Cut away' }}
          value={cutting ? 'cut' : 'add'}
          onChange={(effect) => setCutting(effect === 'cut')}
        />
      )}
    </div>
  );
}

/** Lets the user choose what solid a drawing on the slice becomes in 3D. */
function SolidForm(): ReactElement | null {
  const form = useApp((state) => state.form);
  const depth = useApp((state) => state.depth);
  const side = useApp(({ scene, slice: { axis } }) => (scene ? scene.domain.max[axis] - scene.domain.min[axis] : 0));
  if (useApp(dimensionsOf) === 2) return null;
  return (
    <>
      <Segmented
        label="What a drawing becomes"
        options={FORMS}
        value={form}
        onChange={(next) => chooseForm(next as Form)}
      />
      {form === 'extrude' && (
        <div className="brush-width">
          <span>Depth</span>
          <Slider label="Depth from the slice" range={[-0.5, 0.5]} value={depth} onChange={setExtrusionDepth} />
          <output>{withMinus(formatShort(depth * side, 2))}</output>
        </div>
      )}
    </>
  );
}

function BrushWidth(): ReactElement {
  const fraction = useApp((state) => state.brushWidth);
  const size = useApp(({ scene }) => (scene ? sizeOf(scene.domain) : 1));
  const finest = useApp(({ model, params, scene }) => (scene && model?.finestFeature(params, scene.domain)) ?? 0);
  return (
    <div className="brush-width">
      <span>Width</span>
      <Slider label="Brush width" range={[0.005, 0.3]} logarithmic value={fraction} onChange={setBrushWidth} />
      <output>{formatShort(fraction * size, 2)}</output>
      {fraction * size < finest && <span className="caution">Strokes under {formatShort(finest, 2)} are too thin</span>}
    </div>
  );
}
