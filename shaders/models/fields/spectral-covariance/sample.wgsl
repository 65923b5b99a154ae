// A Gaussian sample by circulant embedding: the covariance on a periodic grid, whose transform gives each mode's variance.
#include "lib/hash.wgsl"
#include "lib/formula.wgsl"
#include "lib/grid.wgsl"

struct Sampling {
  cells: vec2i, // of the sample
  seed: u32,
  isProfile: u32,
  deviation: f32,
}

var<uniform> sampling: Sampling;
var<storage, read> table: array<f32>; // the covariance in the variance, at each unit of the grid's spacing
var<storage, read> spectrum: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;
var<storage, read_write> sample: array<f32>;

// By the cubic through four entries. Along an axis every lag is an entry.
fn layLag(index: u32) {
  let cell = cellAt(index);
  let place = length(grid.spacing.xy * vec2f(min(cell, grid.cells - cell).xy));
  let first = clamp(i32(place) - 1, 0, i32(arrayLength(&table)) - 4);
  let t = place - f32(first) - vec4f(0, 1, 2, 3);
  let weights = t.yxxx * t.zzyy * t.wwwz / vec4f(-6, 2, -2, 6);
  destination[index] = vec2f(dot(weights, vec4f(table[first], table[first + 1], table[first + 2], table[first + 3])), 0);
}

// The variance that is clipped, and all of it.
fn term(index: u32) -> vec4f {
  return vec4f(max(0, -spectrum[index].x), abs(spectrum[index].x), 0, 0);
}

// By Box and Muller. A mode's number does not depend on the grid, so a finer one adds detail to the same sample.
fn drawMode(index: u32) {
  let cell = cellAt(index);
  let mode = vec2u(select(cell, cell - grid.cells, 2 * cell > grid.cells).xy);
  let first = hashOf(hashOf(hashOf(sampling.seed + 0x9e3779b9u) + mode.x) + mode.y);
  let uniforms = (vec2f(vec2u(first, hashOf(first + 0x9e3779b9u)) >> vec2u(9)) + 0.5) / 8388608;
  let size = sqrt(-2 * log(uniforms.x) * max(0, source[index].x) / f32(grid.cells.x * grid.cells.y));
  destination[index] = size * vec2f(sineOfTurns(uniforms.y + 0.25), sineOfTurns(uniforms.y));
}

fn cropCell(index: u32) {
  let row = select(i32(index) / sampling.cells.x, 0, sampling.isProfile != 0);
  sample[index] = sampling.deviation * source[row * grid.cells.x + i32(index) % sampling.cells.x].x;
}
