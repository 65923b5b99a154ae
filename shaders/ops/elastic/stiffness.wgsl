// Applies the stiffness matrix K, the sum over the elements of Young's modulus times the element matrix K0, without the
// rows and columns of fixed unknowns. K is never assembled: each node gathers the forces of its own elements.
#include "ops/elastic/elements.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> moduli: array<f32>;
var<storage, read> free: array<Row>; // This is 1 for a free unknown, and 0 for a fixed one.
var<storage, read> elementMatrices: array<Block>; // This holds K0, for each element if the mesh is MAPPED.

fn blockOf(element: u32, a: u32, b: u32) -> Block {
  return elementMatrices[(select(0, element, MAPPED) * CORNERS + a) * CORNERS + b];
}

// The operand is zero on fixed unknowns. What is loaded from beyond the mesh counts for nothing, and need only be in its
// array.
fn rowTimesOperand(row: u32) -> Row {
  let node = cellAt(row);
  let strides = vec2u(vec2i(grid.cells.x, grid.cells.x * grid.cells.y));
  // These are the first node of the neighbourhood, and the element whose first corner is this node.
  let firstNeighbour = row - 1 - strides.x - select(0, strides.y, DIMENSIONS > 2);
  let lastNode = strides.y * u32(grid.cells.z) - 1;
  let along = vec3u(elementsAlong());
  let ahead = (u32(node.z) * along.y + u32(node.y)) * along.x + u32(node.x);
  let lastElement = along.x * along.y * along.z - 1;
  // Along each axis, exists[0] is 1 if there is an element ahead of the node, and exists[1] if there is one behind.
  let exists = array(vec3f(node < elementsAlong()), vec3f(node > vec3i(0)));
  var nearby: array<Row, NEIGHBOURS>;
  @unroll for (var k = 0; k < NEIGHBOURS; k++) {
    nearby[k] = operand[operandStart + min(firstNeighbour + k % 3 + k / 3 % 3 * strides.x + k / 9 * strides.y, lastNode)];
  }
  var total = Row(0);
  // The node is corner a of each element around it, and b runs over that element's corners.
  @unroll for (var a = 0; a < CORNERS; a++) {
    let element = min(ahead - (a & 1) - ((a >> 1) & 1) * along.x - (a >> 2) * along.x * along.y, lastElement);
    var cornerDisplacements: Corners;
    @unroll for (var b = 0; b < CORNERS; b++) {
      const offset = vec3i(b & 1, (b >> 1) & 1, b >> 2) - vec3i(a & 1, (a >> 1) & 1, a >> 2);
      cornerDisplacements[b] = nearby[NEIGHBOURS / 2 + offset.x + 3 * offset.y + 9 * offset.z];
    }
    let shape = shapeOf(clamp(node - cornerOffset(a), vec3i(0), elementsAlong() - 1));
    let deformation = withoutRigidMotion(shape, cornerDisplacements);
    var force = Row(0);
    @unroll for (var b = 1; b < CORNERS; b++) {
      if (MAPPED) {
        force += blockOf(element, a, b) * deformation[b];
      } else {
        @unroll for (var i = 0; i < DIMENSIONS; i++) {
          const first = 3 * (3 * (a * CORNERS + b) + i);
          force[i] += dot(toRow(vec3f(K0[first], K0[first + 1], K0[first + 2])), deformation[b]);
        }
      }
    }
    total += moduli[element] * exists[a & 1].x * exists[(a >> 1) & 1].y * exists[a >> 2].z * force;
  }
  return free[row] * total;
}

// Gives the block of K between a node and a neighbour, from which multigrid makes its coarse operators.
fn entry(node: vec3i, offset: vec3i) -> Block {
  let other = node + offset;
  let low = max(max(node, other) - 1, vec3i(0));
  let high = min(min(node, other), elementsAlong() - 1);
  let spread = cornerNumber(vec3i(high > low));
  var total = Block();
  // The loop visits the elements that both nodes share: `shift` takes each subset of the bits of `spread`.
  var shift = 0u;
  loop {
    let element = low + cornerOffset(shift);
    let index = elementIndex(element);
    let modulus = select(0, moduli[index], all(high >= low));
    // The masks matter only beyond the mesh, where they keep the corners in range.
    let here = cornerNumber((node - element) & vec3i(1));
    let there = cornerNumber((other - element) & vec3i(1));
    total += modulus * blockOf(index, here, there);
    continuing {
      shift = (shift - spread) & spread;
      break if shift == 0;
    }
  }
  let freeHere = free[indexOf(node)];
  let freeThere = free[nodeIndex(other)];
  @unroll for (var column = 0; column < DIMENSIONS; column++) {
    total[column] *= freeHere * freeThere[column];
  }
  return total;
}
