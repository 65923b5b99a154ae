// Tells the level set's advection to take the outward speed of each cell from an array.
var<storage, read> speeds: array<f32>;

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return speeds[indexOf(cell)];
}

fn velocityAt(cell: vec3i, t: f32) -> vec3f {
  return vec3f(0);
}
