/** No forecast is made from less time than this. */
const MIN_MILLISECONDS = 1000;

/** A forecast estimates the time that some work still needs, if it goes on as it has. */
export class Forecast {
  private readonly started = performance.now();

  constructor(
    private readonly first: number,
    private readonly last: number,
  ) {}

  /** Returns words to end a line of progress with, once the count has `reached` so far. There are none at first. */
  after(reached: number): string {
    const elapsed = performance.now() - this.started;
    if (reached <= this.first || elapsed < MIN_MILLISECONDS) return '';
    const seconds = ((elapsed / 1000) * (this.last - reached)) / (reached - this.first);
    return `, about ${formatDuration(seconds)} left`;
  }
}

function formatDuration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(0)} s`;
  if (seconds < 6000) return `${(seconds / 60).toFixed(0)} min`;
  return `${(seconds / 3600).toFixed(1)} h`;
}
