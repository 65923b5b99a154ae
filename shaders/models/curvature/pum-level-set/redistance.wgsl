// These kernels keep the factors and the history in the Gauss-Newton iteration.
#include "ops/solve/subset/subset.wgsl"
#include "ops/solve/subset/vectors.wgsl"

// These are the integrals of slopes.wgsl.
struct SlopeIntegrals {
  change: f32,
  area: f32,
  error: f32,
}

struct History {
  count: u32,
  errors: array<f32, MAX_NEWTON_STEPS + 1>,
}

var<uniform> slopes: SlopeIntegrals;
var<storage, read_write> factors: array<f32>;
var<storage, read_write> previousFactors: array<f32>;
var<storage, read_write> history: History;

fn resetFactor(node: u32) {
  factors[node] = 1;
  previousFactors[node] = 1;
}

fn clearGuess(row: u32) {
  solution[row] = 0;
}

// A factor that reached 0 would make a false front, so no step changes one more than fourfold.
fn updateFactor(row: u32) {
  let node = nodeOfRow(row);
  previousFactors[node] = factors[node];
  factors[node] = clamp(factors[node] + solution[row], factors[node] / 4, 4 * factors[node]);
}

fn clearHistory(item: u32) {
  history.count = 0;
}

fn recordError(item: u32) {
  history.errors[history.count] = slopes.error / max(slopes.area, 1e-30);
  history.count++;
}
