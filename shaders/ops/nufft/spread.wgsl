// Adds each point's strength, times the window, to the grid. WebGPU has no float atomics, so the sums are 64-bit
// fixed point: no crowd of points can overflow them, and they do not depend on the order of the threads.
#include "ops/nufft/points.wgsl"

var<uniform> extremes: vec4f; // y is the largest magnitude among the strengths' parts
var<storage, read> strengths: array<vec2f>;
var<storage, read_write> words: array<atomic<i32>>; // per node: both low words, then both high words

// The same memory, for the pass that has it to itself.
var<storage, read_write> sums: array<vec4i>;
var<storage, read_write> nodes: array<vec2f>;

const FULL_SCALE = 67108864.0; // 2^26, which leaves an i32 room for a run of 16 points
const HIGH_WORD = 4294967296.0;

fn largestStrength() -> f32 {
  return max(extremes.y, 1e-30);
}

fn accumulate(word: u32, amount: i32) {
  let before = atomicAdd(&words[word], amount);
  let after = before + amount;
  let overflowed = ((before ^ after) & (amount ^ after)) < 0;
  if (overflowed) {
    atomicAdd(&words[word + 2], sign(amount));
  }
}

fn addPatch(values: Patch, first: vec3i, layer: i32) {
  let x = indicesAlong(0, first.x);
  let y = indicesAlong(1, first.y);
  let z = indicesAlong(2, first.z)[layer];
  for (var j = 0; j < WIDTH_Y; j++) {
    let row = values[j];
    let start = z + y[j];
    @unroll for (var i = 0; i < WIDTH; i++) {
      let amount = vec2i(round(row[i]));
      accumulate(4 * (start + x[i]), amount.x);
      accumulate(4 * (start + x[i]) + 1, amount.y);
    }
  }
}

fn spreadRun(run: u32) {
  for (var layer = 0; layer < WIDTH_Z; layer++) {
    var point = run * RUN;
    var footprint = footprintOf(point);
    while (point < endOfRun(run)) {
      let first = footprint.first;
      var values = Patch();
      while (point < endOfRun(run) && all(footprint.first == first)) {
        let strength = strengths[ownerOf(point)] / largestStrength() * FULL_SCALE;
        let share = strength * weightsAlong(2, footprint.inset.z)[layer];
        let x = weightsAlong(0, footprint.inset.x);
        let y = weightsAlong(1, footprint.inset.y);
        @unroll for (var j = 0; j < WIDTH_Y; j++) {
          let row = share * y[j];
          @unroll for (var i = 0; i < WIDTH; i++) {
            values[j][i] += row * x[i];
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
  nodes[node] = (vec2f(sum.xy) + vec2f(sum.zw) * HIGH_WORD) / FULL_SCALE * largestStrength();
  if (any(sum != vec4i(0))) {
    sums[node] = vec4i(0);
  }
}
