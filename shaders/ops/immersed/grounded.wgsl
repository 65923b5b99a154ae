// Poisson's equation in a region whose boundary is grounded, with the potential taken as zero beyond it. The jumps across
// the boundary correct the stencils of the whole box.
#include "ops/immersed/grounded-fit.wgsl"

// This is the potential continued to the upper and to the lower node of a crossed edge, negated where that is inside.
struct Jump {
  atUpperNode: f32,
  atLowerNode: f32,
  unused: vec2f, // GMRES works on vec4f.
}

// These are the sums of `term`.
struct BoxSums {
  solutionBeyond: f32,
  cellsBeyond: f32,
  netSource: f32,
}

// These are the eigenvalues of the second differences, for one cosine mode along each axis.
struct Eigenvalues {
  alongX: f32,
  alongY: f32,
}

var<uniform> boxSums: BoxSums;
var<storage, read> sources: array<f32>;
var<storage, read> jumps: array<Jump>;
var<storage, read_write> foundJumps: array<Jump>;
var<storage, read_write> boxSources: array<f32>;
var<storage, read> boxSolution: array<f32>;
var<storage, read_write> potentials: array<vec2f>;
var<storage, read> eigenvalues: array<Eigenvalues>;
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

// The Neumann box alone fixes no constant, and takes no net source. The constant is chosen so that the mean potential
// beyond the region is this factor times the net source. The two can then only vanish together.
const POTENTIAL_PER_NET_SOURCE = 0.25;

// Continues the fit along its edge to second order, to the upper node and to the lower.
fn extrapolatedJump(index: u32) -> Jump {
  let crossing = crossings[index];
  let fit = groundedFitAt(index);
  let axis = crossing.edge % 2;
  let offsets = vec2f(1, 0) - crossing.place.x - crossing.place.y;
  let meanDerivatives = fit.gradient[axis] + fit.secondDerivatives[axis] * offsets / 2;
  let values = vec2f(1, -1) * crossing.lowSide * offsets * meanDerivatives;
  return Jump(values[0], values[1], vec2f(0));
}

fn findJump(index: u32) {
  foundJumps[index] = extrapolatedJump(index);
}

fn findJumpResidual(index: u32) {
  let given = jumps[index];
  let found = extrapolatedJump(index);
  foundJumps[index] = Jump(given.atUpperNode - found.atUpperNode, given.atLowerNode - found.atLowerNode, given.unused);
}

// Adds the jumps of a node's four edges to its source. Only a node near the boundary can have any.
fn withCorrections(index: u32, ownSource: f32) -> f32 {
  let cell = cellAt(index);
  let isNearBoundary = abs(regionLevel(cell)) < 4;
  var total = ownSource;
  for (var side = 0u; side < 4 && isNearBoundary; side++) {
    let isForward = side % 2 == 0;
    let crossing = crossingFrom(cell, side / 2, select(-1, 1, isForward));
    if (crossing >= 0) {
      total += select(jumps[crossing].atLowerNode, jumps[crossing].atUpperNode, isForward);
    }
  }
  return total;
}

fn findCorrection(index: u32) {
  boxSources[index] = withCorrections(index, 0);
}

fn findCorrectedSource(index: u32) {
  boxSources[index] = withCorrections(index, select(0, sources[index], regionLevel(cellAt(index)) < 0));
}

// This also normalises the pair of cosine transforms, and leaves out the constant mode.
fn divideByEigenvalue(index: u32) {
  let mode = cellAt(index);
  let eigenvalue = eigenvalues[mode.x].alongX + eigenvalues[mode.y].alongY;
  destination[index] = select(source[index] / (eigenvalue * f32(4 * grid.cells.x * grid.cells.y)), 0, index == 0);
}

fn term(index: u32) -> vec4f {
  let isBeyond = f32(regionLevel(cellAt(index)) >= 0);
  let solutionBeyond = isBeyond * boxSolution[index];
  return vec4f(solutionBeyond, isBeyond, boxSources[index], 0);
}

fn addConstant(index: u32) {
  let meanBeyond = boxSums.solutionBeyond / max(1, boxSums.cellsBeyond);
  potentials[index] = vec2f(boxSolution[index] + POTENTIAL_PER_NET_SOURCE * boxSums.netSource - meanBeyond, 0);
}
