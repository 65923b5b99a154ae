import { type CSSProperties, type ReactElement, useEffect, useRef, useState } from 'react';
import UPlot from 'uplot';
import type { Chart } from '../../src/models/core/measuring.ts';
import { useApp } from '../state/store.ts';
import { RUN_COLOURS } from '../ui/colours.ts';
import { themeOf } from './Plot.tsx';

const HEIGHT = 130;
/** This is uPlot's code for a logarithmic scale. */
const LOGARITHMIC_SCALE = 3;

/** Shows the curves that a run has over something other than time. */
export function Charts(): ReactElement[] {
  const simulation = useApp((state) => state.simulation);
  const record = useApp((state) => state.simulation?.current.run.measuring.charts && state.record);
  const dark = useApp((state) => state.dark);
  const [charts, setCharts] = useState<Record<string, Chart>>({});
  useEffect(() => {
    let isWanted = true;
    // A run that has failed or was replaced has none, and says so elsewhere.
    const finding = record && simulation ? simulation.charts().catch(() => ({})) : Promise.resolve({});
    void finding.then((found) => isWanted && setCharts(found));
    return () => {
      isWanted = false;
    };
  }, [simulation, record]);
  return Object.entries(charts).map(([name, chart]) => <ChartView key={`${name} ${dark}`} chart={chart} />);
}

function ChartView({ chart }: { chart: Chart }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const { title, across, series } = chart;
  useEffect(() => {
    const element = holder.current;
    if (!element) return;
    const isShown = (value: number): boolean => (chart.isLogarithmic ? value > 0 : !Number.isNaN(value));
    const lists = Object.values(chart.series).map((values) => values.map((value) => (isShown(value) ? value : null)));
    const plot = new UPlot(optionsFor(element, chart), [[...chart.x], ...lists], element);
    const resizing = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
    resizing.observe(element);
    return () => {
      resizing.disconnect();
      plot.destroy();
    };
  }, [chart]);
  return (
    <section>
      <div ref={holder} style={{ height: HEIGHT }} role="img" aria-label={`${title} against ${across}`} />
      <p className="key">
        {Object.keys(series).map((name, index) => (
          <span key={name} style={{ '--line': RUN_COLOURS[index] } as CSSProperties}>
            {index === 0 ? `${title}, by ${across}` : name}
          </span>
        ))}
      </p>
    </section>
  );
}

function optionsFor(element: HTMLElement, { series, isLogarithmic }: Chart): UPlot.Options {
  const { token, axis } = themeOf(element);
  const logarithmic: UPlot.Axis = {
    splits: (_, __, low, high) => {
      const first = Math.ceil(Math.log10(low));
      const last = Math.floor(Math.log10(high));
      const stride = Math.ceil((last - first + 1) / 4) || 1;
      return Array.from(
        { length: 1 + Math.floor((last - first) / stride) },
        (_, step) => 10 ** (first + step * stride),
      );
    },
    filter: (_, ticks) => ticks,
  };
  const scale = isLogarithmic ? { distr: LOGARITHMIC_SCALE } : {};
  const ticks = isLogarithmic ? logarithmic : {};
  return {
    width: element.clientWidth,
    height: HEIGHT,
    padding: [8, 20, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, ...scale }, y: scale },
    axes: [
      { ...axis, size: 20, space: 60, ...ticks },
      { ...axis, size: 48, space: 26, ...ticks },
    ],
    series: [
      {},
      ...Object.keys(series).map((_, index) => ({
        stroke: index === 0 ? token('--accent') : RUN_COLOURS[index],
        width: index === 0 ? 2 : 1.5,
        points: { show: false },
      })),
    ],
  };
}
