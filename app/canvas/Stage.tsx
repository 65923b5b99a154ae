import { type CSSProperties, type ReactElement, useEffect, useRef, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Gpu } from '../../src/index.ts';
import { COMMANDS } from '../commands/commands.ts';
import { useSession } from '../session/context.ts';
import { captionsOf } from '../state/captions.ts';
import { formatFixed } from '../state/format.ts';
import { dimensionsOf, hasTime, inPane } from '../state/selectors.ts';
import { type AppState, useApp } from '../state/store.ts';
import { CommandButton } from '../ui/CommandButton.tsx';
import { RUN_COLOURS } from '../ui/colours.ts';
import { InkBar } from './InkBar.tsx';
import { Legend } from './Legend.tsx';
import { Painter } from './painter.ts';
import { SliceBar } from './SliceBar.tsx';

export function Stage(): ReactElement {
  const stage = useRef<HTMLElement>(null);
  const tool = useApp((state) => state.tool);
  const hint = useApp(hintOf);
  const gpu = useApp((state) => state.gpu);
  const dimensions = useApp(dimensionsOf);
  const count = useApp(({ compare }) => 1 + compare.length);
  const [aspect, setAspect] = useState(1);
  const ratio = useApp(ratioOf);
  const grid = { '--columns': columnsFor(count, aspect / ratio), '--ratio': ratio } as CSSProperties;

  useEffect(() => {
    const resizing = new ResizeObserver(([{ contentRect }]) =>
      setAspect(contentRect.width / (contentRect.height || 1)),
    );
    if (stage.current) resizing.observe(stage.current);
    return () => resizing.disconnect();
  }, []);

  return (
    <main ref={stage} className="stage" data-tool={tool} data-compared={count > 1}>
      <div key={dimensions} className="panes" style={grid}>
        {gpu && [...Array(count).keys()].map((pane) => <Pane key={pane} gpu={gpu} pane={pane} />)}
      </div>
      <InkBar />
      <SliceBar />
      <p className="hint" role="status" hidden={!hint}>
        {hint}
      </p>
      <div className="floating zoom">
        <CommandButton command={COMMANDS.zoomIn} side="left" />
        <CommandButton command={COMMANDS.zoomOut} side="left" />
        <CommandButton command={COMMANDS.fit} side="left" />
      </div>
    </main>
  );
}

/** Returns the width of the domain's picture over its height. */
function ratioOf({ scene }: AppState): number {
  const { min, max } = scene?.domain ?? { min: [0, 0], max: [1, 1] };
  return min.length === 3 ? 1 : (max[0] - min[0]) / (max[1] - min[1]);
}

/**
 * Returns the number of columns in which the domain comes out largest, on a stage that has room for so many side by
 * side.
 */
function columnsFor(count: number, room: number): number {
  const heights = Array.from({ length: count }, (_, index) =>
    Math.min(room / (index + 1), 1 / Math.ceil(count / (index + 1))),
  );
  return 1 + heights.indexOf(Math.max(...heights));
}

/** A canvas can be given to one device only, so a new device gets new ones. */
function Pane({ gpu, pane }: { gpu: Gpu; pane: number }): ReactElement {
  const session = useSession();
  const holder = useRef<HTMLDivElement>(null);
  const failure = useApp(({ rivals }) => rivals[pane - 1]?.failure);

  useEffect(() => {
    const picture = document.createElement('canvas');
    const overlay = document.createElement('canvas');
    Object.assign(overlay, { className: 'overlay', role: 'img', ariaLabel: 'The interface. Drag to draw on it.' });
    holder.current?.append(picture, overlay);
    const painter = new Painter(session, gpu, pane, picture, overlay);
    return () => {
      painter.dispose();
      picture.remove();
      overlay.remove();
    };
  }, [session, gpu, pane]);

  return (
    <div className="pane">
      <div ref={holder} hidden={failure !== undefined} />
      <Caption pane={pane} />
      {failure ? <p className="hint">{failure}</p> : <Legend pane={pane} />}
    </div>
  );
}

function Caption({ pane }: { pane: number }): ReactElement | null {
  const [caption, time] = useApp(
    useShallow((state) => {
      return state.compare.length > 0 ? [captionsOf(state)[pane], clockOf(inPane(state, pane))] : [];
    }),
  );
  if (!caption) return null;
  return (
    <p className="key caption" style={{ '--line': RUN_COLOURS[pane] } as CSSProperties}>
      <span>{caption}</span>
      <time className="wide-only">{time}</time>
    </p>
  );
}

function hintOf({ ended, steps, looping, pending, simulation, lacks, compare }: AppState): string {
  if (!simulation) return 'Starting the GPU…';
  if (lacks && pending.length === 0) return lacks;
  if (ended !== 'vanished' || looping || pending.length > 0 || (steps > 0 && compare.length > 0)) return '';
  return steps === 0 ? 'Draw a shape, then press play.' : 'The shape has vanished. Draw another, or play it again.';
}

function clockOf(state: AppState): string {
  if (state.ended === 'vanished') return 'vanished';
  return hasTime(state) ? `t = ${formatFixed(state.time, 4)}` : '';
}
