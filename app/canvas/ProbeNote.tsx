import { type ReactElement, useEffect, useState } from 'react';
import { AXES, sizeOf } from '../../src/scene/scene.ts';
import { valueAt } from '../../src/simulation/fields.ts';
import { formatShort, withMinus } from '../state/format.ts';
import { inPane } from '../state/selectors.ts';
import { type AppState, getState, subscribe, useApp } from '../state/store.ts';
import { useDescribed } from '../ui/described.ts';

/** Within this many pixels of the window's right side, the note goes to the left of the pointer. */
const FLIP_DISTANCE = 220;

/** Shows the place under the pointer, and there the field that is shown in colour, or else the model's first. */
export function ProbeNote(): ReactElement | null {
  const probe = useApp(shownProbe);
  const domain = useApp(({ scene }) => scene?.domain);
  const field = useApp((state) => probe && inPane(state, probe.pane).model?.fields[probedField(state, probe.pane)]);
  const value = useProbedValue();
  const describe = useDescribed();
  if (!probe || !domain) return null;
  const decimals = Math.min(20, Math.max(0, Math.ceil(3 - Math.log10(sizeOf(domain)))));
  const [left, top] = probe.at;
  return (
    <p className="probe" data-flipped={left > innerWidth - FLIP_DISTANCE} style={{ left, top }}>
      {probe.point.map((at, axis) => `${AXES[axis]} ${withMinus(at.toFixed(decimals))}`).join('  ')}
      {field && value !== undefined && (
        <b>
          {field.label} <span data-probe>{withMinus(formatShort(value))}</span> <i>{describe(field).unit}</i>
        </b>
      )}
    </p>
  );
}

/** Returns the probe if it should show. In 3D the probe is on the slice, so the slice must be visible. */
function shownProbe({ probe, scene, view, slice, tool, dialog }: AppState): AppState['probe'] {
  if (!probe || !scene || !view.probe || dialog) return undefined;
  const { min, max } = scene.domain;
  if (probe.point.length !== min.length || (min.length === 3 && !slice.cuts && tool === 'pan')) return undefined;
  return probe.point.every((at, axis) => at >= min[axis] - 1e-9 && at <= max[axis] + 1e-9) ? probe : undefined;
}

function probedField(state: AppState, pane: number): string {
  const { view, simulation } = inPane(state, pane);
  return view.field ?? Object.keys(simulation?.current.run.viewing.fields ?? {})[0] ?? '';
}

/** Reads when the pointer moves or the run is measured, with one reading in flight at a time. */
function useProbedValue(): number | undefined {
  const [value, setValue] = useState<number>();
  useEffect(() => {
    let isReading = false;
    let isStale = false;
    const read = async (): Promise<void> => {
      isReading = true;
      while (isStale) {
        isStale = false;
        const state = getState();
        const probe = shownProbe(state);
        const simulation = probe && inPane(state, probe.pane).simulation;
        setValue(
          probe &&
            simulation &&
            (await valueAt(simulation, probedField(state, probe.pane), probe.point).catch(() => undefined)),
        );
      }
      isReading = false;
    };
    return subscribe((state, before) => {
      isStale ||= state.probe !== before.probe || (state.probe !== undefined && state.record !== before.record);
      if (isStale && !isReading) void read();
    });
  }, []);
  return value;
}
