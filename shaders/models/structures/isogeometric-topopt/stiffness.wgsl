// The stiffness matrix of a patch, as a stencil of blocks for each control point.
#include "models/structures/isogeometric-topopt/spans.wgsl"
#include "ops/solve/operand.wgsl"

struct Lame {
  lambda: f32,
  mu: f32,
}

var<uniform> lame: Lame;
var<storage, read> spanModuli: array<f32>;
var<storage, read> controlPoints: array<vec2f>;
var<storage, read> freeControls: array<vec2f>;
var<storage, read_write> stencils: array<mat2x2f>; // for each neighbour, an array of all the control points
var<storage, read_write> netModuli: array<f32>;
var<storage, read_write> tileDisplacements: array<vec2f>;

const REACH = 2 * DEGREE + 1;

fn controlCount() -> i32 {
  return controlCounts().x * controlCounts().y;
}

fn assembleBlock(item: u32) {
  let control = placeAmong(i32(item) % controlCount(), controlCounts().x);
  let other = control + placeAmong(i32(item) / controlCount(), REACH) - DEGREE;
  let low = max(max(control, other) - DEGREE, vec2i(0));
  let high = min(min(control, other), spans.cells - 1);
  var slopes = mat2x2f();
  for (var y = low.y; y <= high.y; y++) {
    for (var x = low.x; x <= high.x; x++) {
      let span = spanIndex(vec2i(x, y));
      for (var point = 0; point < LOCALS; point++) {
        let here = sampleOf(span, point, dot(control - vec2i(x, y), vec2i(1, SIDE)));
        let there = sampleOf(span, point, dot(other - vec2i(x, y), vec2i(1, SIDE))).gradient;
        slopes += spanModuli[span] * here.volume * mat2x2f(here.gradient * there.x, here.gradient * there.y);
      }
    }
  }
  let trace = slopes[0].x + slopes[1].y;
  stencils[item] = lame.lambda * slopes + lame.mu * (transpose(slopes) + mat2x2f(trace, 0, 0, trace));
}

// The basis holds every rigid motion, so that of the neighbourhood is taken out before f32 can turn it into a force.
fn rowTimesOperand(row: u32) -> Row {
  let control = placeAmong(i32(row), controlCounts().x);
  let here = operand[row];
  let point = controlPoints[row];
  let beside = select(row + 1, row - 1, control.x > 0);
  let lever = controlPoints[beside] - point;
  let turn = dot(operand[beside] - here, vec2f(-lever.y, lever.x)) / max(dot(lever, lever), 0.01);
  var total = Row(0);
  for (var k = 0; k < REACH * REACH; k++) {
    let other = controlIndex(control + placeAmong(k, REACH) - DEGREE);
    let offset = controlPoints[other] - point;
    total += stencils[k * controlCount() + i32(row)] * (operand[other] - here - turn * vec2f(-offset.y, offset.x));
  }
  return freeControls[row] * total;
}

// A cell of the control net stands for the spans that its corners' functions share.
fn averageModulus(cell: u32) {
  let corner = placeAmong(i32(cell), controlCounts().x - 1);
  var total = 0.0;
  for (var k = 0; k < DEGREE * DEGREE; k++) {
    total += spanModuli[spanIndex(corner - placeAmong(k, DEGREE))];
  }
  netModuli[cell] = total / (DEGREE * DEGREE);
}

fn sampleDisplacement(index: u32) {
  tileDisplacements[index] = blendAt(cornerAt(index));
}
