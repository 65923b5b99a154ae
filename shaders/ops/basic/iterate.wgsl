// The first two words are those of a loop's state.
struct Iteration {
  running: u32,
  rounds: u32,
  shortfalls: u32, // This counts the iterations that ended at the limit.
}

struct Rule {
  tolerance: f32,
  limit: u32,
}

// The error is the ratio of two sums.
struct ErrorSums {
  numerator: f32,
  denominator: f32,
}

var<uniform> rule: Rule;
var<uniform> error: ErrorSums;
var<storage, read_write> iteration: Iteration;

fn beginIteration(item: u32) {
  iteration = Iteration(1, 0, iteration.shortfalls);
}

fn testConvergence(item: u32) {
  if (iteration.running == 0) {
    return;
  }
  let isMet = error.numerator <= rule.tolerance * error.denominator;
  let isLast = iteration.rounds + 1 >= rule.limit;
  iteration = Iteration(u32(!isMet && !isLast), iteration.rounds + 1, iteration.shortfalls + u32(isLast && !isMet));
}
