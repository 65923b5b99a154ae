// Finds what the solid and gravity add to the diffused liquid:
//     bias = G * (s (1 + cos θ) / 2) - gravity × height
#include "lib/grid.wgsl"

struct Gravity {
  scorePerCell: f32, // The score falls by this much for each cell upward.
  zeroHeight: f32, // Gravity's part is 0 at this height in cells, which is chosen so that it is nowhere positive.
}

var<uniform> gravity: Gravity;
var<storage, read> openFraction: array<f32>;
var<storage, read> diffusedOpenFraction: array<f32>;
var<storage, read_write> bias: array<f32>;
var<storage, read_write> fixedMarks: array<u32>;

// These are the two marks of shaders/ops/basic/tiles.wgsl. A tile is active if both occur near it.
const LIQUID_MAY_FORM = 2u;
const VAPOUR_MAY_FORM = 1u;
// A score within this of 0 or 1 is out of the ramp's reach.
const MARGIN = 0.15;

// On entry `bias` holds the diffused affinity of the solid. A cell is marked if the bias alone brings its score within
// reach of the ramp, whether it is dry or wet, so that a sparse step never passes it over.
fn finishBias(index: u32) {
  let height = f32(cellAt(index)[DIMENSIONS - 1]) - gravity.zeroHeight;
  let withGravity = bias[index] - gravity.scorePerCell * height;
  let whenDry = select(0u, LIQUID_MAY_FORM, bias[index] > MARGIN);
  let whenWet = select(0u, VAPOUR_MAY_FORM, withGravity + diffusedOpenFraction[index] < 1 - MARGIN);
  fixedMarks[index] = select(0, whenDry | whenWet, openFraction[index] > 0);
  bias[index] = withGravity;
}
