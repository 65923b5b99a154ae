// From the level set to material, and from the slopes by each element to those by the coefficients of the velocity.
#include "models/structures/design/level-set-design.wgsl"
#include "models/structures/optimisation/formulation.wgsl"

// The four cubic B-splines that reach a line of elements.
struct Line {
  values: vec4f,
  first: f32,
}

struct Splines {
  counts: vec2i,
}

var<uniform> splines: Splines;
var<storage, read> lines: array<Line>; // the columns, and then the rows
var<storage, read> coefficients: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> relaxations: array<f32>;
var<storage, read_write> relaxed: array<f32>;
var<storage, read_write> elementSlopes: array<vec2f>;
var<storage, read_write> slopes: array<vec2f>;
var<storage, read_write> speeds: array<f32>;

// The share of material, and its derivative by an outward move. Both are smoothed over a cell to each side.
fn shareAt(index: u32) -> vec2f {
  let cell = cellOfElement(index);
  let t = clamp(-levelSet[indexOf(cell)], -1, 1);
  let limit = elementLimits[index];
  let density = saturate(0.5 + 0.75 * (t - t * t * t / 3));
  return vec2f(mix(limit.x, limit.y, density), (limit.y - limit.x) * 0.75 * (1 - t * t) * length(gradientAt(cell)));
}

// With the stress relaxed by the share itself, thin grey cuts would hide it. Unrelaxed, that of the void would rule.
fn realiseElement(index: u32) {
  let share = shareAt(index).x;
  fractions[index] = share;
  moduli[index] = mix(VOID, 1, share);
  relaxations[index] = moduli[index];
  relaxed[index] = sqrt(share);
}

fn findElementSlope(index: u32) {
  let share = shareAt(index);
  elementSlopes[index] = share.y * slopesAt(index, vec4f(elementLimits[index].z, 1 - VOID, 0.5 * inverseSqrt(max(share.x, 1e-12)), 1));
}

fn weightOf(line: i32, spline: i32) -> f32 {
  let which = spline - i32(lines[line].first);
  return select(0, lines[line].values[clamp(which, 0, 3)], which >= 0 && which < 4);
}

fn findSlope(item: u32) {
  let spline = vec2i(i32(item) % splines.counts.x, i32(item) / splines.counts.x);
  let spans = splines.counts - 3;
  let low = max(spline - 3, vec2i(0)) * meshSize() / spans;
  let high = min(meshSize() - 1, (spline + 1) * meshSize() / spans);
  var total = vec2f(0);
  for (var y = low.y; y <= high.y; y++) {
    var row = vec2f(0);
    for (var x = low.x; x <= high.x; x++) {
      row += weightOf(x, spline.x) * elementSlopes[y * meshSize().x + x];
    }
    total += weightOf(meshSize().x + y, spline.y) * row;
  }
  slopes[item] = total;
}

fn findSpeed(index: u32) {
  let element = elementNear(cellAt(index));
  let column = lines[element.x];
  let row = lines[meshSize().x + element.y];
  var total = 0.0;
  @unroll for (var k = 0; k < 4; k++) {
    let at = (i32(row.first) + k) * splines.counts.x + i32(column.first);
    total += row.values[k] * dot(column.values, vec4f(coefficients[at], coefficients[at + 1], coefficients[at + 2], coefficients[at + 3]));
  }
  speeds[index] = total;
}
