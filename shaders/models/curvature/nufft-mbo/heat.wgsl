// The heat anywhere, by the gathering half of a type-2 NUFFT. Points are in node spacings from the middle node.
#include "ops/nufft/window.wgsl"

var<storage, read> nodes: array<vec2f>;

struct Heat {
  value: f32,
  gradient: vec2f,
}

fn heatOnNode(index: u32) -> f32 {
  return nodes[index].x;
}

fn heatAt(point: vec2f) -> Heat {
  let footprint = footprintAt(fine.cells / 2, vec3f(point, 0));
  let columns = indicesAlong(0, footprint.first.x);
  let rows = indicesAlong(1, footprint.first.y);
  let x = array(weightsAlong(0, footprint.inset.x), slopesAt(footprint.inset.x));
  let y = array(weightsAlong(1, footprint.inset.y), slopesAt(footprint.inset.y));
  var heat: Heat;
  for (var j = 0; j < WIDTH; j++) {
    var row = vec2f(0);
    @unroll for (var i = 0; i < WIDTH; i++) {
      row += nodes[rows[j] + columns[i]].y * vec2f(x[0][i], x[1][i]);
    }
    heat.value += row.x * y[0][j];
    heat.gradient += vec2f(row.y * y[0][j], row.x * y[1][j]);
  }
  return heat;
}

// The s in [low, high] at which the heat at origin + s direction has fallen to `value`, by Newton's method from
// `guess`, with bisection where that leaves the bracket.
fn crossingOnRay(origin: vec2f, direction: vec2f, value: f32, bracket: vec2f, guess: f32) -> f32 {
  var low = bracket.x;
  var high = bracket.y;
  var s = guess;
  for (var trial = 0; trial < 8; trial++) {
    let heat = heatAt(origin + s * direction);
    let excess = heat.value - value;
    low = select(low, s, excess > 0);
    high = select(s, high, excess > 0);
    let correction = excess / max(-dot(heat.gradient, direction), 1e-20);
    let isInBracket = s + correction >= low && s + correction <= high;
    s = select((low + high) / 2, s + correction, isInBracket);
    // What is left after a Newton step is of the order of its square.
    if (isInBracket && abs(correction) < 1e-3) {
      break;
    }
  }
  return s;
}
