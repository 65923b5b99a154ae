import type { ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { COLOUR_MAP } from '../../src/view/look.ts';
import { needsSlice } from '../../src/view/slice.ts';
import { formatShort, withMinus } from '../state/format.ts';
import { inPane, sliceOf } from '../state/selectors.ts';
import { useApp } from '../state/store.ts';
import { useDescribed } from '../ui/described.ts';

/** Shows the colour map of the field that a pane shows. */
export function Legend({ pane }: { pane: number }): ReactElement | null {
  const field = useApp((state) => {
    const { model, view } = inPane(state, pane);
    const isHidden = sliceOf(state)?.cuts === false && model && needsSlice(model, view.field);
    return isHidden ? undefined : model?.fields[view.field ?? ''];
  });
  const [low, high] = useApp(
    useShallow((state) => [
      ...(inPane(state, pane).simulation?.current.run.viewing.fields[state.view.field ?? '']?.range ?? [0, 1]),
    ]),
  );
  const describe = useDescribed();
  if (!field) return null;
  return (
    <figure className="legend">
      <div className="ticks">
        <span>{withMinus(formatShort(low, 3))}</span>
        <span>{withMinus(formatShort((low + high) / 2, 3))}</span>
        <span>
          {field.isClipped && '≥ '}
          {formatShort(high, 3)}
        </span>
      </div>
      <div className="ramp" style={{ background: `linear-gradient(to top, ${COLOUR_MAP.join()})` }} />
      <figcaption>
        {field.label} <i>{describe(field).unit}</i>
      </figcaption>
    </figure>
  );
}
