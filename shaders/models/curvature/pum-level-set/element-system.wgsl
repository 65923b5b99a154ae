// An element's system is stored row by row, and each row of the matrix is followed by its entry of the right side.
#include "models/curvature/pum-level-set/product.wgsl"

var<storage, read_write> elementSystems: array<f32>;

var<private> sums: array<f32, NODES * (NODES + 1)>;

// Adds weight g g^T to the upper half of the matrix, and load g to the right side.
fn accumulate(g: array<f32, NODES>, weight: f32, load: f32) {
  @unroll for (var i = 0; i < NODE_COUNT; i++) {
    sums[i * (NODES + 1) + NODES] += load * g[i];
    @unroll for (var j = 0; j < NODE_COUNT; j++) {
      if (j >= i) {
        sums[i * (NODES + 1) + j] += weight * g[i] * g[j];
      }
    }
  }
}

fn storeSums(item: u32) {
  let first = listed[item].x * NODES * (NODES + 1);
  @unroll for (var i = 0; i < NODE_COUNT; i++) {
    elementSystems[first + i * (NODES + 1) + NODES] = sums[i * (NODES + 1) + NODES];
    @unroll for (var j = 0; j < NODE_COUNT; j++) {
      elementSystems[first + i * (NODES + 1) + j] = sums[min(i, j) * (NODES + 1) + max(i, j)];
    }
  }
  sums = array<f32, NODES * (NODES + 1)>();
}
