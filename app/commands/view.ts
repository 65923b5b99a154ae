import { needsSlice } from '../../src/view/slice.ts';
import type { Probe, SliceSetting, ViewOptions } from '../state/store.ts';
import { getState, setState } from '../state/store.ts';
export function setViewOptions(changes: Partial<ViewOptions>): void {
  setState({ view: { ...getState().view, ...changes } });
}

/** Shows a field in colour, or none. The slice starts to cut if the field shows only there. */
export function showField(field: string | undefined): void {
  const { model, slice } = getState();
  setViewOptions({ field });
  if (model && needsSlice(model, field)) setState({ slice: { ...slice, cuts: true } });
}

/** Moves the slice. While no tool in hand draws on it, it also starts to cut, since it would not show otherwise. */
export function moveSlice(changes: Partial<Omit<SliceSetting, 'cuts'>>): void {
  const { slice, tool } = getState();
  setState({ slice: { ...slice, ...changes, cuts: slice.cuts || tool === 'pan' } });
}

export function toggleCut(): void {
  const { slice } = getState();
  setState({ slice: { ...slice, cuts: !slice.cuts } });
}

export function setProbe(probe: Probe | undefined): void {
  if (probe || getState().probe) setState({ probe });
}

export function plotMeasure(plotted: string): void {
  setState({ plotted });
}

export function setPace(pace: number): void {
  setState({ pace });
}

/** Changes the title as it is typed. `Session.retitle` stores it once the typing is over. */
export function setTitle(title: string): void {
  setState({ title });
}
