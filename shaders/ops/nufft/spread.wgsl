// Adds each point's strength, times the window, to the grid. WebGPU has no float atomics, so the sums are 64-bit
// fixed point: no crowd of points can overflow them, and they do not depend on the order of the threads.
#include "ops/nufft/points.wgsl"

// These are the first two maxima that ops/basic/reduce-values.wgsl gives, over the real and the imaginary parts.
struct StrengthMaxima {
  value: f32,
  magnitude: f32,
}

// This is a complex number in fixed point, which is low + 2^32 high. Both words are signed.
struct FixedPoint {
  low: vec2i,
  high: vec2i,
}

var<uniform> strengthMaxima: StrengthMaxima;
var<storage, read> strengths: array<vec2f>;
// These two are the same memory. Spreading needs its words to be atomic, and collecting has it to itself.
var<storage, read_write> sumWords: array<atomic<i32>>;
var<storage, read_write> sums: array<FixedPoint>;
var<storage, read_write> nodes: array<vec2f>;

// The largest strength becomes 2^26, which leaves an i32 room for a run of 16 points.
const FULL_SCALE = 67108864.0;
const HIGH_WORD = 4294967296.0;

fn largestStrength() -> f32 {
  return max(strengthMaxima.magnitude, 1e-30);
}

// Adds to a low word, and carries into its high word if that overflows.
fn accumulate(word: u32, amount: i32) {
  let before = atomicAdd(&sumWords[word], amount);
  let after = before + amount;
  let overflowed = ((before ^ after) & (amount ^ after)) < 0;
  if (overflowed) {
    atomicAdd(&sumWords[word + 2], sign(amount));
  }
}

fn addPatch(values: Patch, first: vec3i, layer: i32) {
  let columns = indicesAlong(0, first.x);
  let rows = indicesAlong(1, first.y);
  let layerStart = indicesAlong(2, first.z)[layer];
  for (var tapY = 0; tapY < WIDTH_Y; tapY++) {
    let row = values[tapY];
    let start = layerStart + rows[tapY];
    @unroll for (var tapX = 0; tapX < WIDTH; tapX++) {
      let amount = vec2i(round(row[tapX]));
      accumulate(4 * (start + columns[tapX]), amount.x);
      accumulate(4 * (start + columns[tapX]) + 1, amount.y);
    }
  }
}

fn spreadRun(run: u32) {
  for (var layer = 0; layer < WIDTH_Z; layer++) {
    var point = run * RUN_LENGTH;
    var footprint = footprintOf(point);
    while (point < endOfRun(run)) {
      let first = footprint.first;
      var values = Patch();
      while (point < endOfRun(run) && all(footprint.first == first)) {
        let strength = strengths[originalIndexOf(point)] / largestStrength() * FULL_SCALE;
        let inLayer = strength * weightsAlong(2, footprint.inset.z)[layer];
        let weightsX = weightsAlong(0, footprint.inset.x);
        let weightsY = weightsAlong(1, footprint.inset.y);
        @unroll for (var tapY = 0; tapY < WIDTH_Y; tapY++) {
          let row = inLayer * weightsY[tapY];
          @unroll for (var tapX = 0; tapX < WIDTH; tapX++) {
            values[tapY][tapX] += row * weightsX[tapX];
          }
        }
        point++;
        footprint = footprintOf(min(point, endOfRun(run) - 1));
      }
      addPatch(values, first, layer);
    }
  }
}

// Turns the sums into floats, and leaves them zero for the next run.
fn collectNode(node: u32) {
  let sum = sums[node];
  nodes[node] = (vec2f(sum.low) + vec2f(sum.high) * HIGH_WORD) / FULL_SCALE * largestStrength();
  if (any((sum.low | sum.high) != vec2i(0))) {
    sums[node] = FixedPoint();
  }
}
