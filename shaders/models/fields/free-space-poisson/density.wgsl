// The density of a typed formula and of the drawn bodies.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

struct Painted {
  fraction: f32, // This is the volume fraction of the cell that the bodies fill.
  density: f32, // This is that fraction times their density.
}

var<storage, read> painted: array<Painted>;
var<storage, read_write> density: array<f32>;
var<storage, read_write> fractions: array<f32>;

fn typedAt(cell: vec3i) -> f32 {
  return typedDensity(pointOf(cell), 0);
}

fn findDensity(index: u32) {
  density[index] = typedAt(cellAt(index)) + painted[index].density;
  fractions[index] = painted[index].fraction;
}

// The fourth difference multiplies the finest wave of the grid by 16, and a smooth density by nearly 0.
fn finestWaveAt(cell: vec3i, here: f32) -> f32 {
  var amplitude = 0.0;
  for (var axis = 0u; axis < DIMENSIONS; axis++) {
    let step = unitStep(axis);
    let outer = typedAt(cell - 2 * step) + typedAt(cell + 2 * step);
    let beside = typedAt(cell - step) + typedAt(cell + step);
    let fourthDifference = outer - 4 * beside + 6 * here;
    amplitude = max(amplitude, abs(fourthDifference) / 16);
  }
  return amplitude;
}

// The maxima of these terms tell whether the typed density suits the grid.
fn term(index: u32) -> vec4f {
  let cell = cellAt(index);
  let here = typedAt(cell);
  let isOnSide = any(((cell == vec3i(0)) | (cell == grid.cells - 1)) & isAxis());
  let magnitude = abs(here);
  let magnitudeOnSide = select(0, magnitude, isOnSide);
  let notFinite = select(3e38, 0, magnitude < 1e30);
  return vec4f(magnitude, magnitudeOnSide, finestWaveAt(cell, here), notFinite);
}
