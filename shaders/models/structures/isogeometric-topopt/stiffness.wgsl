// The stiffness matrix of a patch, as a stencil of 2 x 2 blocks for each control point.
#include "models/structures/isogeometric-topopt/spans.wgsl"
#include "ops/solve/operand.wgsl"

struct Lame {
  lambda: f32,
  mu: f32,
}

var<uniform> lame: Lame;
var<storage, read> spanModuli: array<f32>;
var<storage, read> controlPoints: array<vec2f>;
var<storage, read> freeControls: array<vec2f>; // This is the Dirichlet mask.
var<storage, read_write> stencils: array<mat2x2f>; // Each entry of the stencil has an array over all the control points.
var<storage, read_write> netModuli: array<f32>;
var<storage, read_write> tileDisplacements: array<vec2f>;

const STENCIL_WIDTH = 2 * DEGREE + 1;

fn controlCount() -> i32 {
  return controlCounts().x * controlCounts().y;
}

// With M the integral of E grad(N_a) grad(N_b)^T over the spans that two functions share, their block is
// lambda M + mu (M^T + trace(M) I).
fn assembleBlock(item: u32) {
  let control = columnAndRow(i32(item) % controlCount(), controlCounts().x);
  let other = control + columnAndRow(i32(item) / controlCount(), STENCIL_WIDTH) - DEGREE;
  let low = max(max(control, other) - DEGREE, vec2i(0));
  let high = min(min(control, other), spans.cells - 1);
  var m = mat2x2f();
  for (var y = low.y; y <= high.y; y++) {
    for (var x = low.x; x <= high.x; x++) {
      let span = spanIndex(vec2i(x, y));
      for (var point = 0; point < PER_SPAN; point++) {
        let a = shapeSampleAt(span, point, dot(control - vec2i(x, y), vec2i(1, PER_SIDE)));
        let b = shapeSampleAt(span, point, dot(other - vec2i(x, y), vec2i(1, PER_SIDE)));
        m += spanModuli[span] * a.volume * mat2x2f(a.gradient * b.gradient.x, a.gradient * b.gradient.y);
      }
    }
  }
  let trace = m[0].x + m[1].y;
  stencils[item] = lame.lambda * m + lame.mu * (transpose(m) + mat2x2f(trace, 0, 0, trace));
}

// The basis holds every rigid motion, so that of the neighbourhood is taken out before f32 can turn it into a force.
fn rowTimesOperand(row: u32) -> Row {
  let control = columnAndRow(i32(row), controlCounts().x);
  let translation = operand[row];
  let point = controlPoints[row];
  let beside = select(row + 1, row - 1, control.x > 0);
  let lever = controlPoints[beside] - point;
  let rotation = dot(operand[beside] - translation, vec2f(-lever.y, lever.x)) / max(dot(lever, lever), 0.01);
  var total = Row(0);
  for (var k = 0; k < STENCIL_WIDTH * STENCIL_WIDTH; k++) {
    let other = controlIndex(control + columnAndRow(k, STENCIL_WIDTH) - DEGREE);
    let offset = controlPoints[other] - point;
    let deformation = operand[other] - translation - rotation * vec2f(-offset.y, offset.x);
    total += stencils[k * controlCount() + i32(row)] * deformation;
  }
  return freeControls[row] * total;
}

// In the preconditioner, a cell of the control net stands for the spans that its corners' functions share.
fn averageModulus(cell: u32) {
  let corner = columnAndRow(i32(cell), controlCounts().x - 1);
  var total = 0.0;
  for (var k = 0; k < DEGREE * DEGREE; k++) {
    total += spanModuli[spanIndex(corner - columnAndRow(k, DEGREE))];
  }
  netModuli[cell] = total / (DEGREE * DEGREE);
}

fn sampleDisplacement(index: u32) {
  tileDisplacements[index] = evaluateNurbs(tileCornerAt(index));
}
