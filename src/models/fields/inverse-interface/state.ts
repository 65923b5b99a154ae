import { type Grid, product } from '../../../../gpu/core/grid.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import type { Variable } from '../../core/state/state.ts';
import { floats, listOf, number, type StoredNumbers, storedAs } from '../../core/state/stored.ts';
import { emptyHistory, MAX_RESTARTS, MAX_STEP_LENGTH, type SearchHistory } from './search.ts';

/** The progress of the search. An edit keeps the front, but starts the search afresh from there. */
export function searchHistory(grid: Grid): Variable<SearchHistory> {
  const attemptCount = (numbers: StoredNumbers): number => numbers.results;
  const schema = {
    attemptCount: storedAs('results', number({ atLeast: 0, atMost: MAX_RESTARTS + 1 })),
    steps: number(),
    stepLength: storedAs('stride', number({ above: 0, atMost: MAX_STEP_LENGTH })),
    levelSets: storedAs('result', listOf(attemptCount, floats(product(grid.cells), { bound: BAND_WIDTH }))),
    costs: storedAs('cost', listOf(attemptCount, number())),
  };
  return (state) => {
    const history = emptyHistory();
    const restored = state.carry(schema, {
      lasts: 'untilEdited',
      read: () => ({
        attemptCount: history.attempts.length,
        steps: history.steps,
        stepLength: history.stepLength,
        levelSets: history.attempts.map(({ levelSet }) => levelSet),
        costs: history.attempts.map(({ cost }) => cost),
      }),
    });
    if (restored) {
      history.steps = restored.steps;
      history.stepLength = restored.stepLength;
      history.attempts.push(
        ...restored.levelSets.map((levelSet, index) => ({ levelSet, cost: restored.costs[index] })),
      );
    }
    return history;
  };
}
