// The misfit in the strip, the source of its adjoint, and the speed of steepest descent on the front.
#include "ops/immersed/grounded.wgsl"
#include "ops/level-set/levels.wgsl"

struct Descent {
  strip: f32, // its width, in cells
  unit: f32, // the length of a cell
  smoothing: f32,
}

var<uniform> descent: Descent;
var<storage, read> readings: array<f32>;
var<storage, read_write> residuals: array<f32>;
var<storage, read_write> adjointSources: array<f32>;
var<storage, read_write> shown: array<f32>;
var<storage, read_write> slopes: array<vec2f>; // of the potential and of the adjoint, out of the conductor

// In cells, of the average along the front.
const REACH = 5.0;

fn shareOfStrip(cell: vec3i) -> f32 {
  let beyond = saturate(vec2f(min(cell, grid.cells - 1 - cell).xy) + 1 - descent.strip);
  return 1 - beyond.x * beyond.y;
}

fn compareCell(index: u32) {
  let share = shareOfStrip(cellAt(index));
  residuals[index] = select(0, fitted[index].x - readings[index], share > 0);
  adjointSources[index] = share * descent.unit * descent.unit * residuals[index];
}

fn showCell(index: u32) {
  shown[index] = fitted[index].x;
}

// The misfit, the cells in the conductors, and those of them that are within a cell of the strip.
fn cellTerm(index: u32) -> vec4f {
  let cell = cellAt(index);
  let isNearStrip = any(vec2f(min(cell, grid.cells - 1 - cell).xy) < vec2f(descent.strip + 1));
  let isInside = levelSet[index] < 0;
  return vec4f(adjointSources[index] * residuals[index] / 2, f32(isInside), f32(isInside && isNearStrip), 0);
}

fn findSlope(index: u32) {
  let fit = groundedFit(index);
  slopes[index][WHICH] = -dot(vec2f(fit[1], fit[2]), crossings[index].normal) / descent.unit;
}

// The length of the front, the flux out of it, and the rate at which the misfit changes as it grows.
fn frontTerm(index: u32) -> vec4f {
  return descent.unit * crossings[index].length * vec4f(1, slopes[index].x, -slopes[index].x * slopes[index].y, 0);
}

// The product of the slopes is averaged along the front. It is singular at a sharp tip, which would otherwise set the
// length of every step, and grow into a finger.
fn seedValue(cell: vec3i) -> f32 {
  const SPAN = 2 * i32(REACH) + 2;
  let normal = gradientAt(cell).xy;
  var sums = vec2f(0);
  for (var k = 0; k < 2 * SPAN * SPAN; k++) {
    let offset = vec3i(k / 2 % SPAN, k / 2 / SPAN, 0) - vec3i(SPAN / 2, SPAN / 2, 0);
    let index = crossingFrom(cell + offset, u32(k % 2), 1);
    if (index >= 0) {
      let crossing = crossings[index];
      let away = (vec2f(offset.xy) + crossing.place) / REACH;
      let nearness = saturate(1 - dot(away, away));
      let facing = saturate(1 - dot(normal, crossing.normal));
      sums += nearness * nearness * facing * crossing.length * vec2f(slopes[index].x * slopes[index].y, 1);
    }
  }
  return sums.x / max(sums.y, 1e-20) - descent.smoothing * curvatureAt(cell) / descent.unit;
}
