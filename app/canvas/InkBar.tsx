import type { ReactElement } from 'react';
import { sizeOf } from '../../src/scene/scene.ts';
import { formatShort } from '../format.ts';
import { useApp } from '../store.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';
import { RoleChips } from './RoleChips.tsx';
import { TOOLS } from './tools.ts';

/** What the ink means, and the options of the tool in hand. */
export function InkBar(): ReactElement | null {
  const tool = TOOLS[useApp((state) => state.tool)];
  const cutting = useApp((state) => state.cutting);
  if (!tool.shapeOf) return null;
  return (
    <div className="floating ink">
      <RoleChips />
      {tool.brush ? (
        <BrushWidth />
      ) : (
        <Segmented
          label="Effect"
          options={{ add: 'Add', cut: 'Cut away' }}
          value={cutting ? 'cut' : 'add'}
          onChange={(effect) => useApp.setState({ cutting: effect === 'cut' })}
        />
      )}
    </div>
  );
}

function BrushWidth(): ReactElement {
  const share = useApp((state) => state.brushWidth);
  const size = useApp(({ scene }) => (scene ? sizeOf(scene.domain) : 1));
  const finest = useApp(({ model, params, scene }) => (scene && model?.finestFeature(params, scene.domain)) ?? 0);
  return (
    <div className="brush-width">
      <span>Width</span>
      <Slider
        label="Brush width"
        range={[0.005, 0.3]}
        logarithmic
        value={share}
        onChange={(brushWidth) => useApp.setState({ brushWidth })}
      />
      <output>{formatShort(share * size, 2)}</output>
      {share * size < finest && <span className="caution">Strokes under {formatShort(finest, 2)} are too thin</span>}
    </div>
  );
}
