// An element's matrix, row by row, each with its entry of the right side after it.
#include "models/curvature/pum-level-set/speed.wgsl"

var<storage, read_write> systems: array<f32>;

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
    systems[first + i * (NODES + 1) + NODES] = sums[i * (NODES + 1) + NODES];
    @unroll for (var j = 0; j < NODE_COUNT; j++) {
      systems[first + i * (NODES + 1) + j] = sums[min(i, j) * (NODES + 1) + max(i, j)];
    }
  }
  sums = array<f32, NODES * (NODES + 1)>();
}

// Gauss and Newton's step for |grad(phi0 c)|^2 = 1. With b that gradient, the test functions are b . grad(phi0 N) / |b|.
fn formNewton(item: u32) {
  let element = listedElement(item);
  for (var index = 0; index < POINTS; index++) {
    let point = gaussPoint(index);
    let shapes = shapesAt(element.map, point.xy);
    let level = interpolate(shapes, element.levelSet);
    let b = productOf(level, interpolate(shapes, element.factors)).xy;
    var g: array<f32, NODES>;
    @unroll for (var k = 0; k < NODE_COUNT; k++) {
      g[k] = dot(b, productOf(level, vec3f(shapes.gradients[k], shapes.values[k])).xy);
    }
    let weight = point.z * shapes.area / max(length(b), 0.1);
    accumulate(g, weight, weight * (1 - dot(b, b)) / 2);
  }
  storeSums(item);
}

// The mass matrix, and the integrals of N (phi0 c - dt V).
fn formProjection(item: u32) {
  let element = listedElement(item);
  for (var index = 0; index < POINTS; index++) {
    let point = gaussPoint(index);
    let shapes = shapesAt(element.map, point.xy);
    let product = productAt(element, shapes);
    let moved = product.z - clock.dt * speedAt(element, point.xy, product);
    accumulate(shapes.values, point.z * shapes.area, point.z * shapes.area * moved);
  }
  storeSums(item);
}
