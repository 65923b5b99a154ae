// What ops/solve/poisson/cut-cells.wgsl asks for: no set on which the solution is given, and the loads as they are.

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
