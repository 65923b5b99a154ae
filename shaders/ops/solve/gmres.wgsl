// Restarted GMRES. Rotations keep the Hessenberg matrix triangular, and give the residual's norm as they go.
#include "lib/list.wgsl"
#include "lib/progress.wgsl"

struct Rule {
  tolerance: f32,
  limit: u32,
  depth: u32,
  capacity: u32,
}

// The first two words of each are those of a loop's state.
struct Cycles {
  running: u32,
  count: u32,
  iterations: u32,
}

struct Cycle {
  running: u32,
  steps: u32,
  goal: f32,
  length: f32, // of `work`
}

struct Rotation {
  turn: vec2f,
  side: f32, // the rotated right side
  weight: f32, // of the direction in the solution
}

var<uniform> rule: Rule;
var<uniform> rows: List;
var<uniform> reading: Cycle;
var<uniform> norms: vec2f; // the squares of `work` and of the right side
var<storage, read> rightSide: array<vec4f>;
var<storage, read_write> cycles: Cycles;
var<storage, read_write> cycle: Cycle;
var<storage, read_write> solution: array<vec4f>;
var<storage, read_write> current: array<vec4f>;
var<storage, read_write> work: array<vec4f>;
var<storage, read_write> krylov: array<vec4f>;
var<storage, read_write> partialDots: array<f32>;
var<storage, read_write> dots: array<f32>;
var<storage, read_write> triangle: array<f32>; // column by column
var<storage, read_write> rotations: array<Rotation>;

fn clearRow(row: u32) {
  solution[row] = vec4f(0);
}

fn begin(item: u32) {
  cycles = Cycles(1, 0, 0);
}

fn beginCycle(item: u32) {
  let lengths = sqrt(norms);
  cycle = Cycle(u32(lengths.x > rule.tolerance * lengths.y), 0, rule.tolerance * lengths.y, lengths.x);
  rotations[0].side = lengths.x;
  triangle[0] = 0;
}

fn keepDirection(row: u32) {
  current[row] = work[row] / reading.length;
  krylov[reading.steps * rule.capacity + row] = current[row];
}

fn dotRun(item: u32) {
  let direction = item / RUNS;
  if (direction > reading.steps) {
    return;
  }
  var total = 0.0;
  for (var row = item % RUNS; row < rows.count; row += RUNS) {
    total += dot(krylov[direction * rule.capacity + row], work[row]);
  }
  partialDots[item] = total;
}

fn sumDot(direction: u32) {
  if (direction > reading.steps) {
    return;
  }
  var total = 0.0;
  for (var run = 0u; run < RUNS; run++) {
    total += partialDots[direction * RUNS + run];
  }
  dots[direction] = total;
  triangle[reading.steps * rule.depth + direction] += total;
}

fn subtractRow(row: u32) {
  var left = work[row];
  for (var direction = 0u; direction <= reading.steps; direction++) {
    left -= dots[direction] * krylov[direction * rule.capacity + row];
  }
  work[row] = left;
}

// Finds the residual if the solver RESTARTS, and else orthogonalises, on the way to the norms.
fn term(row: u32) -> vec4f {
  if (RESTARTS) {
    work[row] = rightSide[row] - work[row];
  } else {
    subtractRow(row);
  }
  return vec4f(dot(work[row], work[row]), dot(rightSide[row], rightSide[row]), 0, 0);
}

fn rotate(item: u32) {
  if (cycle.running == 0) {
    return;
  }
  let step = cycle.steps;
  let column = step * rule.depth;
  var diagonal = triangle[column];
  for (var k = 0u; k < step; k++) {
    let pair = vec2f(diagonal, triangle[column + k + 1]);
    let turn = rotations[k].turn;
    triangle[column + k] = dot(pair, turn);
    diagonal = dot(pair, vec2f(-turn.y, turn.x));
    triangle[column + rule.depth + k] = 0;
  }
  triangle[column + rule.depth + step] = 0;
  triangle[column + rule.depth + min(step + 1, rule.depth - 1)] = 0;
  let pair = vec2f(diagonal, sqrt(norms.x));
  let size = max(length(pair), 1e-30);
  let side = rotations[step].side;
  let left = -side * pair.y / size;
  triangle[column + step] = size;
  rotations[step] = Rotation(pair / size, side * pair.x / size, 0);
  rotations[step + 1].side = left;
  cycles.iterations++;
  let goesOn = abs(left) > cycle.goal && abs(left) < 1e30 && step + 1 < rule.depth && cycles.iterations < rule.limit;
  cycle = Cycle(u32(goesOn), step + 1, cycle.goal, pair.y);
}

fn solveTriangle(item: u32) {
  for (var left = reading.steps; left > 0; left--) {
    var rest = rotations[left - 1].side;
    for (var later = left; later < reading.steps; later++) {
      rest -= triangle[later * rule.depth + left - 1] * rotations[later].weight;
    }
    rotations[left - 1].weight = rest / triangle[(left - 1) * (rule.depth + 1)];
  }
}

fn addDirections(row: u32) {
  var total = vec4f(0);
  for (var direction = 0u; direction < reading.steps; direction++) {
    total += rotations[direction].weight * krylov[direction * rule.capacity + row];
  }
  solution[row] += total;
}

// It goes by the recursive residual, which f32 does not hold up.
fn endCycle(item: u32) {
  let left = abs(rotations[reading.steps].side);
  let hasConverged = left <= reading.goal;
  let goesOn = !hasConverged && left < 1e30 && reading.steps > 0 && cycles.iterations < rule.limit;
  if (!hasConverged && !goesOn) {
    raiseFault(NOT_CONVERGED);
  }
  cycles = Cycles(u32(goesOn), cycles.count + 1, cycles.iterations);
}
