// The first two words are those of a loop's state.
struct Iteration {
  running: u32,
  rounds: u32,
  shortfalls: u32, // how often the limit has ended it
}

struct Rule {
  tolerance: f32,
  limit: u32,
}

var<uniform> rule: Rule;
var<uniform> error: vec2f; // a sum, and what it is to be divided by
var<storage, read_write> iteration: Iteration;

fn begin(item: u32) {
  iteration = Iteration(1, 0, iteration.shortfalls);
}

fn judge(item: u32) {
  if (iteration.running == 0) {
    return;
  }
  let isMet = error.x <= rule.tolerance * error.y;
  let isLast = iteration.rounds + 1 >= rule.limit;
  iteration = Iteration(u32(!isMet && !isLast), iteration.rounds + 1, iteration.shortfalls + u32(isLast && !isMet));
}
