// phase = S((score - level) / width), or a plain step if BINARY.
#include "lib/level.wgsl"
#include "lib/progress.wgsl"
#include "lib/ramp.wgsl"

struct Cut {
  width: f32,
}

var<uniform> cut: Cut;
var<uniform> level: Level;
var<storage, read> score: array<f32>;
var<storage, read_write> phase: array<f32>;

// The ramp is narrowed where it would reach a score of 0 or 1, so that the bulk never turns to fog.
fn rampWidth() -> f32 {
  return min(cut.width, max(1e-6, 0.98 * min(level.value, 1 - level.value)));
}

fn cellsInside(cell: u32) -> f32 {
  return (score[cell] - level.value) / rampWidth();
}

fn cutCell(cell: u32) {
  var share = select(0.0, 1.0, score[cell] > level.value);
  if (!BINARY) {
    share = ramp(cellsInside(cell));
  }
  phase[cell] = share;
  if (share > 0) {
    markPresent();
  }
}

// The cell's share of the volume, and its derivative by the level.
fn term(cell: u32) -> vec4f {
  let distance = cellsInside(cell);
  let widening = select(0.0, 0.98 * sign(0.5 - level.value), rampWidth() < cut.width);
  return vec4f(ramp(distance), -rampSlope(distance) * (1 + distance * widening) / rampWidth(), 0, 0);
}
