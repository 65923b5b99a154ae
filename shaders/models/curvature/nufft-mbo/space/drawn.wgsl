// Offers minus the level set of a drawing, interpolated by cubics, under the names of heat.wgsl. The kernels that trace
// the heat's front can then trace the drawing too. The level set has REFINEMENT cells to a node.
alias Point = vec3f;

struct Drawn {
  cells: vec3i,
}

var<uniform> drawn: Drawn;
var<storage, read> drawnLevelSet: array<f32>;

fn drawnValue(cell: vec3i) -> f32 {
  let inBox = clamp(cell, vec3i(0), drawn.cells - 1);
  return drawnLevelSet[(inBox.z * drawn.cells.y + inBox.y) * drawn.cells.x + inBox.x];
}

fn heatOnNode(cell: vec3i) -> f32 {
  return -drawnValue(cell);
}

// Gives Lagrange's weights on four values in a row, at t between the middle two, and their derivatives.
fn cubicWeights(t: f32) -> mat2x4f {
  let offsets = t - vec4f(-1, 0, 1, 2);
  let scale = vec4f(-1, 3, -3, 1) / 6;
  let a = offsets.yzwx;
  let b = offsets.zwxy;
  let c = offsets.wxyz;
  return mat2x4f(scale * a * b * c, scale * (a * b + b * c + c * a));
}

fn heatAt(point: Point) -> Heat {
  let inCells = REFINEMENT * point;
  let first = vec3i(floor(inCells)) + drawn.cells / 2 - 1;
  let x = cubicWeights(fract(inCells.x));
  let y = cubicWeights(fract(inCells.y));
  let z = cubicWeights(fract(inCells.z));
  var heat: Heat;
  for (var k = 0; k < 4; k++) {
    var rows: mat4x4f;
    @unroll for (var j = 0; j < 4; j++) {
      @unroll for (var i = 0; i < 4; i++) {
        rows[j][i] = heatOnNode(first + vec3i(i, j, k));
      }
    }
    let layer = vec3f(dot(x[0] * rows, y[0]), dot(x[1] * rows, y[0]), dot(x[0] * rows, y[1]));
    heat.value += layer.x * z[0][k];
    heat.gradient += REFINEMENT * vec3f(layer.yz * z[0][k], layer.x * z[1][k]);
  }
  return heat;
}
