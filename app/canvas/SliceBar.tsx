import type { ReactElement } from 'react';
import { AXES, type Axis } from '../../src/scene/scene.ts';
import { COMMANDS } from '../commands/commands.ts';
import { moveSlice } from '../commands/view.ts';
import { NumberField } from '../inputs/NumberField.tsx';
import { useApp } from '../state/store.ts';
import { CommandButton } from '../ui/CommandButton.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Slider } from '../ui/Slider.tsx';

/** Places the slice of a 3D scene, which is drawn on and can cut the view. */
export function SliceBar(): ReactElement | null {
  const domain = useApp(({ scene }) => scene?.domain);
  const slice = useApp((state) => state.slice);
  if (domain?.min.length !== 3) return null;
  const low = domain.min[slice.axis];
  const side = domain.max[slice.axis] - domain.min[slice.axis];

  return (
    <div className="floating slice">
      <span className="wide-only">Slice</span>
      <Segmented
        label="Axis across the slice"
        options={Object.fromEntries(AXES.map((axis) => [axis, axis]))}
        value={AXES[slice.axis]}
        onChange={(axis) => moveSlice({ axis: AXES.indexOf(axis as Axis) })}
      />
      <Slider
        label="Move the slice"
        range={[0, 1]}
        value={slice.fraction}
        onChange={(fraction) => moveSlice({ fraction })}
      />
      <NumberField
        label="Place of the slice"
        value={Math.round(1e9 * (low / side + slice.fraction)) * (side / 1e9)}
        onChange={(at) => moveSlice({ fraction: Math.min(1, Math.max(0, (at - low) / side)) })}
      />
      <CommandButton command={COMMANDS.cut} side="top" />
      <CommandButton command={COMMANDS.face} side="top" />
      <CommandButton command={COMMANDS.seeThrough} side="top" />
    </div>
  );
}
