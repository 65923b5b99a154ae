// The density of a typed formula and of drawn bodies, and what follows from its potential.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

var<storage, read> coats: array<vec2f>; // the share of each cell that is drawn, and that times its charge
var<storage, read> potential: array<f32>;
var<storage, read> slope: array<f32>;
var<storage, read_write> density: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> strength: array<f32>;

fn typedAt(cell: vec3i) -> f32 {
  return typedDensity(pointOf(cell), 0);
}

fn fillCell(index: u32) {
  density[index] = typedAt(cellAt(index)) + coats[index].y;
  fractions[index] = coats[index].x;
}

// The largest typed density, the largest on a side of the box, and what the finest wave has of it.
fn surveyAt(index: u32) -> vec4f {
  let cell = cellAt(index);
  let here = typedAt(cell);
  var ripple = 0.0;
  for (var axis = 0u; axis < DIMENSIONS; axis++) {
    let step = unitStep(axis);
    let outer = typedAt(cell - 2 * step) + typedAt(cell + 2 * step);
    let beside = typedAt(cell - step) + typedAt(cell + step);
    let fourthDifference = outer - 4 * beside + 6 * here;
    ripple = max(ripple, abs(fourthDifference) / 16);
  }
  let isOnSide = any(((cell == vec3i(0)) | (cell == grid.cells - 1)) & isAxis());
  return vec4f(abs(here), select(0, abs(here), isOnSide), ripple, select(3e38, 0, abs(here) < 1e30));
}

fn term(index: u32) -> vec4f {
  if (SURVEYS) {
    return surveyAt(index);
  }
  return density[index] * vec4f(1, potential[index] / 2, 0, 0);
}

fn addSlope(index: u32) {
  strength[index] = length(vec2f(select(strength[index], 0, FIRST), slope[index]));
}
