import { type ReactElement, useEffect, useRef } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { COLOUR_MAP } from '../../src/simulation/look.ts';
import { needsSlice } from '../../src/simulation/space.ts';
import { COMMANDS } from '../commands.ts';
import { formatShort, withMinus } from '../format.ts';
import { useSession } from '../session/context.ts';
import { type AppState, useApp } from '../store.ts';
import { CommandButton } from '../ui/CommandButton.tsx';
import { useDescribed } from '../ui/described.ts';
import { sliceOf } from './camera.ts';
import { InkBar } from './InkBar.tsx';
import { Painter } from './painter.ts';
import { SliceBar } from './SliceBar.tsx';

export function Stage(): ReactElement {
  const session = useSession();
  const picture = useRef<HTMLCanvasElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const tool = useApp((state) => state.tool);
  const hint = useApp(hintOf);

  useEffect(() => {
    if (!picture.current || !overlay.current) return;
    const painter = new Painter(session, picture.current, overlay.current);
    return () => painter.dispose();
  }, [session]);

  return (
    <main className="stage" data-tool={tool}>
      <canvas ref={picture} />
      <canvas ref={overlay} className="overlay" role="img" aria-label="The interface. Drag to draw on it." />
      <InkBar />
      <SliceBar />
      <Legend />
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

function hintOf({ ended, steps, looping, pending, simulation, lacks }: AppState): string {
  if (!simulation) return 'Starting the GPU…';
  if (lacks && pending.length === 0) return lacks;
  if (ended !== 'vanished' || looping || pending.length > 0) return '';
  return steps === 0 ? 'Draw a shape, then press play.' : 'The shape has vanished. Draw another, or play it again.';
}

function Legend(): ReactElement | null {
  const field = useApp((state) =>
    sliceOf(state)?.cuts === false && state.model && needsSlice(state.model, state.view.field)
      ? undefined
      : state.model?.fields[state.view.field ?? ''],
  );
  const [low, high] = useApp(
    useShallow(({ simulation, view }) => [...(simulation?.current.run.fields[view.field ?? '']?.range ?? [0, 1])]),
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
