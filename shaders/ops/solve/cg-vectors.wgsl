// Finds the residual r, the search direction p and the product A p of conjugate gradients.
#include "ops/solve/cg-state.wgsl"
#include "ops/solve/operand.wgsl"

var<uniform> state: SolverState;
var<uniform> residualProduct: f32; // This is r·z.
var<storage, read> rightSide: array<Row>;
var<storage, read_write> residual: array<Row>;
var<storage, read_write> direction: array<Row>;
var<storage, read_write> work: array<Row>; // This holds the preconditioned residual z, and then A p.

fn findResidual(row: u32) {
  residual[row] = rightSide[row] - rowTimesOperand(row);
}

// The new direction is p = z + β p, where β is the ratio of r·z to its previous value.
fn updateDirection(row: u32) {
  let beta = residualProduct / state.previousResidualProduct;
  direction[row] = work[row] + select(beta * direction[row], Row(0), state.iterations == 0);
}

// Stores A p, and gives the terms of p·Ap. The operand is p.
fn term(row: u32) -> vec4f {
  let product = rowTimesOperand(row);
  work[row] = product;
  return vec4f(inner(operand[row], product), 0, 0, 0);
}
