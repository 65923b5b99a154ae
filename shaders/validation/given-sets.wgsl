// These functions pose Laplace's equation, with the Dirichlet value 1 on the first of two stored sets and 0 on the second.
var<storage, read> firstSet: array<f32>;
var<storage, read> secondSet: array<f32>;

fn dirichletLevelSets(index: u32) -> vec2f {
  return vec2f(firstSet[index], secondSet[index]);
}

fn dirichletValues(index: u32) -> vec2f {
  return vec2f(1, 0);
}

fn poissonAbsorption(index: u32) -> f32 {
  return 0;
}

fn poissonSource(index: u32) -> f32 {
  return 0;
}
