import { Slider } from 'radix-ui';
import type { ReactElement } from 'react';
import { useSession } from '../session/context.ts';
import { furthestStep } from '../state/selectors.ts';
import { useApp } from '../state/store.ts';

const MAX_MARKS = 200;

/** Scrubs through the run. The part that has been run is darker, and each event has a mark. */
export function Timeline(): ReactElement {
  const session = useSession();
  const step = useApp(({ aim, steps }) => aim ?? steps);
  const furthest = useApp(furthestStep);
  const stop = useApp(({ simulation, start }) => simulation?.lastStep(start?.stop ?? {}) ?? 0);
  const events = useApp(({ scene }) => scene?.events);
  const isStill = useApp(({ model, lacks }) => model?.instant || lacks !== undefined);
  const last = Math.max(1, step, furthest, Number.isFinite(stop) ? stop : 0);
  const marks = [...new Set(events?.map((event) => event.step))].filter((at) => at <= last).slice(-MAX_MARKS);
  return (
    <div className="timeline">
      <Slider.Root
        className="slider"
        max={last}
        value={[step]}
        disabled={isStill || (furthest === 0 && last === 1)}
        onValueChange={([aim]) => session.seek(aim)}
      >
        <Slider.Track className="track">
          <span className="visited" style={{ width: `${(100 * furthest) / last}%` }} />
          <Slider.Range className="range" />
          {marks.map((at) => (
            <span key={at} className="event" style={{ left: `${(100 * at) / last}%` }} />
          ))}
        </Slider.Track>
        <Slider.Thumb className="thumb" aria-label="Timeline" aria-valuetext={`Step ${step}`} />
      </Slider.Root>
    </div>
  );
}
