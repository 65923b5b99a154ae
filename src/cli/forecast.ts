/** Nothing is foretold from less time than this. */
const LEAST_MILLISECONDS = 1000;

/** The time that is left of some work, if it goes on as it has. */
export class Forecast {
  private readonly started = performance.now();

  constructor(
    private readonly first: number,
    private readonly last: number,
  ) {}

  /** Words to end a line with, once the count has come so far. There are none at first. */
  after(reached: number): string {
    const elapsed = performance.now() - this.started;
    if (reached <= this.first || elapsed < LEAST_MILLISECONDS) return '';
    const seconds = ((elapsed / 1000) * (this.last - reached)) / (reached - this.first);
    const [amount, unit] =
      seconds < 100 ? [seconds, 's'] : seconds < 6000 ? [seconds / 60, 'min'] : [seconds / 3600, 'h'];
    return `, about ${amount.toFixed(unit === 'h' ? 1 : 0)} ${unit} left`;
  }
}
