import type { Sample } from '../playback/record.ts';
import { getState, subscribe } from '../state/store.ts';
import { COMPANION_COLOURS, RUN_COLOURS } from '../ui/colours.ts';
import 'uplot/dist/uPlot.min.css';
import { type ReactElement, useEffect, useRef } from 'react';
import UPlot from 'uplot';
import { formatShort, withMinus } from '../state/format.ts';
import { type AppState, useApp } from '../state/store.ts';

const NONE: readonly string[] = [];
const HEIGHT = 150;
/** A measure that varies by less than this fraction of its size is drawn as the constant that it is. */
const MIN_SPAN = 0.02;

export function Plot({
  measure,
  label,
  beside = NONE,
}: {
  measure: string;
  label: string;
  beside?: readonly string[];
}): ReactElement {
  const rivalCount = useApp(({ compare }) => compare.length);
  const holder = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const element = holder.current;
    if (!element) return;
    const dataOf = ({ record: { samples }, view, rivals }: AppState): UPlot.AlignedData => {
      const own = [
        ...seriesOf(samples, [measure, ...beside]),
        samples.map(({ exact }) => (view.exact ? exact?.[measure] : undefined) ?? null),
      ] as UPlot.AlignedData;
      const others = Array.from({ length: rivalCount }, (_, index) =>
        seriesOf(rivals[index]?.record.samples ?? [], [measure]),
      );
      return UPlot.join([own, ...others]);
    };
    const colours = [...COMPANION_COLOURS.slice(0, beside.length), undefined, ...RUN_COLOURS.slice(1, 1 + rivalCount)];
    const plot = new UPlot(optionsFor(element, colours), dataOf(getState()), element);
    const resizing = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
    resizing.observe(element);
    const unsubscribe = subscribe((state, before) => {
      const changed =
        state.record.samples !== before.record.samples || state.view !== before.view || state.dark !== before.dark;
      const rivalChanged = state.rivals.some(
        ({ record }, index) => record.samples !== before.rivals[index]?.record.samples,
      );
      if (changed || rivalChanged) plot.setData(dataOf(state));
    });
    return () => {
      unsubscribe();
      resizing.disconnect();
      plot.destroy();
    };
  }, [measure, beside, rivalCount]);

  return <div ref={holder} className="plot" role="img" aria-label={`${label} against time`} />;
}

function seriesOf(samples: readonly Sample[], names: readonly string[]): UPlot.AlignedData {
  const numberOf = (value: unknown): number | null => (typeof value === 'number' ? value : null);
  return [
    samples.map(({ time }) => time),
    ...names.map((name) => samples.map(({ measures }) => numberOf(measures[name]))),
  ];
}

/** Marks the present time on the plot, if the run has been taken back to an earlier step. */
function markNow(plot: UPlot, colour: string): void {
  const { time, record } = getState();
  if (time >= (record.samples.at(-1)?.time ?? 0)) return;
  plot.ctx.fillStyle = colour;
  plot.ctx.fillRect(Math.round(plot.valToPos(time, 'x', true)), plot.bbox.top, devicePixelRatio, plot.bbox.height);
}

/** Makes the plot's options. `colours` are for the series after the first, and the exact solution has none. */
function optionsFor(element: HTMLElement, colours: readonly (string | undefined)[]): UPlot.Options {
  const { token, axis } = themeOf(element);
  return {
    width: element.clientWidth,
    height: HEIGHT,
    padding: [8, 20, 0, 0],
    hooks: { draw: [(plot) => markNow(plot, token('--text-quiet')())] },
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: ({ data: [times] }) => spanOf(times[0] ?? 0, times[times.length - 1] ?? 0) },
      y: { range: (_, low, high) => rangeAround(low ?? 0, high ?? 0) },
    },
    axes: [
      { ...axis, size: 20, space: 60 },
      { ...axis, size: 48, space: 26 },
    ],
    series: [
      {},
      { stroke: token('--accent'), width: 2, points: { show: false } },
      ...colours.map((stroke) => ({
        stroke: stroke ?? token('--exact'),
        width: 1.5,
        dash: stroke ? undefined : [5, 6],
        points: { show: false },
      })),
    ],
  };
}

function rangeAround(low: number, high: number): [number, number] {
  const margin = Math.max(0.08 * (high - low), (MIN_SPAN * Math.abs(high) - (high - low)) / 2);
  return margin === 0 ? [0, 1] : [low >= 0 ? Math.max(0, low - margin) : low - margin, high + margin];
}

/** A run that has one sample so far is shown with room for ten steps. */
function spanOf(first: number, last: number): [number, number] {
  return [first, last > first ? last : first + 10 * Number(getState().params.dt ?? 1)];
}

/** Returns the colours of the page, which a plot asks for each time it is drawn, and an axis in them. */
export function themeOf(element: HTMLElement): { token(name: string): () => string; axis: UPlot.Axis } {
  const token = (name: string) => (): string => getComputedStyle(element).getPropertyValue(name);
  const axis: UPlot.Axis = {
    stroke: token('--text-quiet'),
    font: '11px "Inter Variable", system-ui, sans-serif',
    grid: { stroke: token('--border'), width: 1 },
    ticks: { show: false },
    gap: 4,
    values: (_, ticks) => ticks.map((tick) => withMinus(formatShort(tick, 5))),
  };
  return { token, axis };
}
