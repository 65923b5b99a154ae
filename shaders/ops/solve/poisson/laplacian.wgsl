// Applies the cut-cell operator a - Δ. Only its diagonal is stored, which is 0 at a node that is no unknown. Vectors are
// zero there too, so a row need not ask about its neighbours.
#include "ops/solve/offsets.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> diagonal: array<f32>;

// Gives 1 / h² along each axis, which is minus the entry between two neighbouring unknowns.
fn couplings() -> vec3f {
  return select(vec3f(0), 1 / (grid.spacing * grid.spacing), isAxis());
}

fn entry(node: vec3i, offset: vec3i) -> f32 {
  let own = diagonal[indexOf(node)];
  let squaredOffset = dot(offset, offset);
  let other = diagonal[min(indexOf(node + offset), nodeCount() - 1)];
  let isCoupled = (squaredOffset == 1) & (min(own, other) > 0) & isInGrid(node + offset);
  return select(select(0, own, squaredOffset == 0), -dot(couplings(), vec3f(abs(offset))), isCoupled);
}

fn smoothingScale(row: u32) -> f32 {
  return select(0, 1 / (diagonal[row] + dot(couplings(), vec3f(2))), diagonal[row] > 0);
}

fn rowTimesOperand(row: u32) -> f32 {
  var total = diagonal[row] * operand[row];
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let stride = indexOf(unitStep(axis));
    var beside = vec2f(operand[min(row - stride, row)], operand[min(row + stride, nodeCount() - 1)]);
    // With open sides, no unknown is on the outside of the grid.
    if (!OPEN) {
      let along = cellAt(row)[axis];
      beside = select(vec2f(0), beside, vec2(along > 0, along < grid.cells[axis] - 1));
    }
    total -= couplings()[axis] * (beside.x + beside.y);
  }
  return select(0, total, diagonal[row] > 0);
}
