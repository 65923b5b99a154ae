// Block operations on a basis of 3 WIDTH columns: the vectors, their improvements, and their last changes.
#include "ops/solve/operand.wgsl"

struct BlockSize {
  length: u32,
  runs: u32,
}

struct Columns {
  count: u32,
  numbers: array<u32>,
}

struct Chosen {
  column: f32,
  into: f32,
  value: f32,
  isNoise: f32,
}

struct Products {
  byK: Row,
  byA: Row,
}

var<uniform> block: BlockSize;
var<uniform> chosen: Chosen;
var<storage, read> columns: Columns;
var<storage, read> coefficients: array<f32>; // for each column in use, its part in each new vector
var<storage, read> improvement: array<Row>;
var<storage, read_write> basis: array<Row>;
var<storage, read_write> products: array<Products>;
var<storage, read_write> residual: array<Row>;
var<storage, read_write> partialGrams: array<mat4x4f>;
var<storage, read_write> grams: array<mat4x4f>; // for each tile, those of K and of A

fn startOf(place: u32) -> u32 {
  return columns.numbers[min(place, columns.count - 1)] * block.length;
}

fn multiplyRow(item: u32) {
  let row = item % block.length;
  operandStart = startOf(item / block.length);
  products[operandStart + row] = Products(rowTimesOperand(row), rowTimesOther(row));
}

// Noise is weighed by the root of the stiffness, or all its energy would end up in the void.
fn findResidual(row: u32) {
  let at = u32(chosen.column) * block.length + row;
  let product = products[at];
  residual[row] = select(product.byA - chosen.value * product.byK, basis[at] * sqrt(length(product.byK)), chosen.isNoise != 0);
}

fn keepImprovement(row: u32) {
  basis[u32(chosen.into) * block.length + row] = improvement[row];
}

// A tile of the lower triangle, over every so many rows. The products are those of the earlier, smoother columns.
fn sumTile(item: u32) {
  let tile = item / block.runs;
  let down = u32((sqrt(8 * f32(tile) + 2) - 1) / 2);
  let across = tile - down * (down + 1) / 2;
  var vectorStarts: vec4u;
  var productStarts: vec4u;
  @unroll for (var k = 0; k < 4; k++) {
    vectorStarts[k] = startOf(4 * down + k);
    productStarts[k] = startOf(4 * across + k);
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

fn sumRuns(item: u32) {
  var total = mat4x4f();
  for (var run = 0u; run < block.runs; run++) {
    total += partialGrams[2 * (item / 2 * block.runs + run) + item % 2];
  }
  grams[item] = total;
}

// The later columns make the changes, and the vectors are then added in.
fn combineRow(row: u32) {
  var totals: array<Row, WIDTH>;
  for (var left = columns.count; left > 0; left--) {
    if (left == WIDTH) {
      @unroll for (var k = 0; k < WIDTH; k++) {
        basis[(2 * WIDTH + k) * block.length + row] = totals[k];
      }
    }
    let part = basis[startOf(left - 1) + row];
    @unroll for (var k = 0; k < WIDTH; k++) {
      totals[k] += coefficients[(left - 1) * WIDTH + k] * part;
    }
  }
  @unroll for (var k = 0; k < WIDTH; k++) {
    basis[k * block.length + row] = totals[k];
  }
}
