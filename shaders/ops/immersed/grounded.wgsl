// Poisson's equation on a region whose edge is grounded, with the potential zero beyond it. The jumps across the edge
// correct the stencils.
#include "ops/immersed/crossings.wgsl"

var<uniform> sums: vec3f; // of the box's solution beyond the region, of the cells there, and of the right side
var<storage, read> sources: array<f32>;
// For each crossing: the potential continued to its upper node and to its lower, negated where that is inside.
var<storage, read> jumps: array<vec4f>;
var<storage, read_write> foundJumps: array<vec4f>;
var<storage, read_write> boxSources: array<f32>;
var<storage, read> boxSolution: array<f32>;
var<storage, read_write> potentials: array<vec2f>;
var<storage, read> eigenvalues: array<vec2f>; // of the second differences along x and y
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

// The box alone fixes no constant, and takes no net source. The constant is chosen to ground what is beyond the region,
// but for so much times the net source, and the two can then only vanish together.
const CAPACITY = 0.25;
// What a fit misses of the flux shows as a potential on the edge, over this. With 0.1 the error is ten times as large.
const PULL = 2;

// The fit, with its slope changed to draw its value to zero.
fn groundedFit(index: u32) -> array<f32, 6> {
  let t = fitAt(index);
  let pull = -PULL * t[0].x * crossings[index].normal;
  return array(0, t[1].x + pull.x, t[2].x + pull.y, t[3].x, t[4].x, t[5].x);
}

// What the fit leaves of the given jumps, or if LOADED its own.
fn findJumps(index: u32) {
  let crossing = crossings[index];
  let t = groundedFit(index);
  let along = select(vec2f(t[1], t[3]), vec2f(t[2], t[5]), crossing.edge % 2 == 1);
  let d = vec2f(1, 0) - crossing.place.x - crossing.place.y;
  let jump = vec4f(vec2f(1, -1) * crossing.lowSide * d * (along.x + along.y * d / 2), 0, 0);
  foundJumps[index] = select(jumps[index] - jump, jump, LOADED);
}

fn findBoxSource(index: u32) {
  let level = regionLevel(cellAt(index));
  var total = 0.0;
  if (LOADED) {
    total = select(0, sources[index], level < 0);
  }
  for (var k = 0u; k < 4 && abs(level) < 4; k++) {
    let crossing = crossingFrom(cellAt(index), k / 2, 1 - 2 * i32(k % 2));
    if (crossing >= 0) {
      total += jumps[crossing][k % 2];
    }
  }
  boxSources[index] = total;
}

fn solveMode(index: u32) {
  let mode = cellAt(index);
  let eigenvalue = eigenvalues[mode.x].x + eigenvalues[mode.y].y;
  destination[index] = select(source[index] / (eigenvalue * f32(4 * grid.cells.x * grid.cells.y)), 0, index == 0);
}

fn boxTerm(index: u32) -> vec4f {
  let isBeyond = f32(regionLevel(cellAt(index)) >= 0);
  return vec4f(isBeyond * boxSolution[index], isBeyond, boxSources[index], 0);
}

fn groundCell(index: u32) {
  potentials[index] = vec2f(boxSolution[index] + CAPACITY * sums.z - sums.x / max(1, sums.y), 0);
}
