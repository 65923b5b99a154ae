// Moves a level set by a normal speed that has been extended from the front into the band.
var<storage, read> speeds: array<f32>;

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return speeds[indexOf(cell)];
}

fn velocityAt(cell: vec3i, t: f32) -> vec3f {
  return vec3f(0);
}
