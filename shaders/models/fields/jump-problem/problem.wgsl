// These functions pose the problem for ops/solve/poisson/cut-cells.wgsl. It has no Dirichlet set within the box, and no
// absorption, and its source is the assembled load.

var<storage, read> loads: array<f32>;

fn dirichletLevelSets(index: u32) -> vec2f {
  return vec2f(-1);
}

fn dirichletValues(index: u32) -> vec2f {
  return vec2f(0);
}

fn poissonAbsorption(index: u32) -> f32 {
  return 0;
}

fn poissonSource(index: u32) -> f32 {
  return loads[index];
}
