// Works on the basis S = [X, W, P] of LOBPCG for A x = μ K x: the vectors X, their preconditioned residuals W, and their
// last changes P. Each of the three has WIDTH columns.
#include "ops/solve/operand.wgsl"

struct BlockSize {
  length: u32, // Each column has this many rows.
  runs: u32, // This many threads share each tile of the Gram matrices.
}

// The columns that an operation works on.
struct Columns {
  count: u32,
  numbers: array<u32>,
}

// The column whose residual is being preconditioned.
struct ChosenColumn {
  column: u32,
  destination: u32,
  value: f32, // This is its Ritz value μ.
  isNoise: u32,
}

struct Products {
  byK: Row,
  byA: Row,
}

var<uniform> block: BlockSize;
var<uniform> chosen: ChosenColumn;
var<storage, read> columns: Columns;
var<storage, read> coefficients: array<f32>; // Each column in use has its weight in each new vector.
var<storage, read> preconditioned: array<Row>;
var<storage, read_write> basis: array<Row>;
var<storage, read_write> products: array<Products>;
var<storage, read_write> residual: array<Row>;
var<storage, read_write> partialGrams: array<mat4x4f>;
var<storage, read_write> grams: array<mat4x4f>; // Each tile has its part of SᵀKS, and then of SᵀAS.

fn startOf(place: u32) -> u32 {
  return columns.numbers[min(place, columns.count - 1)] * block.length;
}

fn multiplyRow(item: u32) {
  let row = item % block.length;
  operandStart = startOf(item / block.length);
  products[operandStart + row] = Products(rowTimesOperand(row), rowTimesOther(row));
}

// The residual is A x - μ K x. Noise stands in for it in a cold start, weighted by the root of the stiffness, or else
// all its energy would end up in the void.
fn findResidual(row: u32) {
  let index = chosen.column * block.length + row;
  let product = products[index];
  let weightedNoise = basis[index] * sqrt(length(product.byK));
  residual[row] = select(product.byA - chosen.value * product.byK, weightedNoise, chosen.isNoise != 0);
}

fn storePreconditioned(row: u32) {
  basis[chosen.destination * block.length + row] = preconditioned[row];
}

// Sums one 4 x 4 tile of both Gram matrices over one run of rows. Only the lower triangle is found, so the operators act
// on the earlier columns, which are the smoother.
fn sumTile(item: u32) {
  let tile = item / block.runs;
  let tileRow = u32((sqrt(8 * f32(tile) + 2) - 1) / 2);
  let tileColumn = tile - tileRow * (tileRow + 1) / 2;
  var vectorStarts: vec4u;
  var productStarts: vec4u;
  @unroll for (var k = 0; k < 4; k++) {
    vectorStarts[k] = startOf(4 * tileRow + k);
    productStarts[k] = startOf(4 * tileColumn + k);
  }
  var byK = mat4x4f();
  var byA = mat4x4f();
  for (var row = item % block.runs; row < block.length; row += block.runs) {
    var vectors: array<Row, 4>;
    @unroll for (var i = 0; i < 4; i++) {
      vectors[i] = basis[vectorStarts[i] + row];
    }
    @unroll for (var j = 0; j < 4; j++) {
      let product = products[productStarts[j] + row];
      @unroll for (var i = 0; i < 4; i++) {
        byK[i][j] += inner(vectors[i], product.byK);
        byA[i][j] += inner(vectors[i], product.byA);
      }
    }
  }
  partialGrams[2 * item] = byK;
  partialGrams[2 * item + 1] = byA;
}

// The even items sum the tiles of SᵀKS, and the odd ones those of SᵀAS.
fn sumRuns(item: u32) {
  var total = mat4x4f();
  for (var run = 0u; run < block.runs; run++) {
    total += partialGrams[2 * (item / 2 * block.runs + run) + item % 2];
  }
  grams[item] = total;
}

// Combines the columns from the last to the first. The sum over W and P is the new P, and adding X gives the new X.
fn combineRow(row: u32) {
  var totals: array<Row, WIDTH>;
  for (var remaining = columns.count; remaining > 0; remaining--) {
    if (remaining == WIDTH) {
      @unroll for (var k = 0; k < WIDTH; k++) {
        basis[(2 * WIDTH + k) * block.length + row] = totals[k];
      }
    }
    let part = basis[startOf(remaining - 1) + row];
    @unroll for (var k = 0; k < WIDTH; k++) {
      totals[k] += coefficients[(remaining - 1) * WIDTH + k] * part;
    }
  }
  @unroll for (var k = 0; k < WIDTH; k++) {
    basis[k * block.length + row] = totals[k];
  }
}
