// Each node gathers its row from the systems of its elements, so that no two threads add to one entry.
#include "models/curvature/pum-level-set/band.wgsl"
#include "models/curvature/pum-level-set/matrix.wgsl"
#include "ops/solve/subset/subset.wgsl"
#include "ops/solve/subset/vectors.wgsl"

struct Damping {
  fraction: f32, // of the diagonal, which is added to it
}

var<uniform> damping: Damping;
var<storage, read> elementSystems: array<f32>;
var<storage, read_write> matrix: array<MatrixEntry>;

fn gatherRow(row: u32) {
  let node = nodeAt(nodeOfRow(row));
  for (var entry = row * ROW_LENGTH; entry < (row + 1) * ROW_LENGTH; entry++) {
    matrix[entry] = MatrixEntry(row, 0);
  }
  var load = 0.0;
  for (var which = 0; which < 4; which++) {
    let element = elementOfNode(node, which);
    let local = node - DEGREE * element;
    // This is where the node's row starts in the element's system. The row ends with its entry of the right side.
    let first = (indexOfElement(element) * NODES + u32(local.y * SIDE + local.x)) * (NODES + 1);
    for (var k = 0; k < select(0, NODES, isInBand(element)); k++) {
      let offset = vec2i(k % SIDE, k / SIDE) - local + DEGREE;
      let entry = row * ROW_LENGTH + u32(offset.y * BLOCK_SIDE + offset.x);
      matrix[entry] = MatrixEntry(rows[nodeOf(element, k)], matrix[entry].value + elementSystems[first + u32(k)]);
      load += select(0, elementSystems[first + NODES], k == 0);
    }
  }
  let own = row * ROW_LENGTH + ROW_LENGTH / 2;
  matrix[own].value = matrix[own].value * (1 + damping.fraction) + 1e-20;
  diagonal[row] = matrix[own].value;
  rightSide[row] = load;
}
