// The samples of Barnes's analysis, and the sums over them.

struct Sample {
  fraction: vec3f, // This is how far across its cell the sample lies.
  node: u32, // This is the lowest corner of that cell.
  value: f32, // f, less the first guess
  weight: f32, // c
  residual: f32, // r
}

var<storage, read_write> samples: array<Sample>;
// Each node has (P, Q), with P = sum of c r w and Q = sum of c w, where w is the Gaussian. Every step but the division
// treats the two alike, so they are the lanes of one vector.
var<storage, read_write> sums: array<vec2f>;

fn offsetOfCorner(corner: u32) -> vec3i {
  return vec3i((vec3u(corner) >> vec3u(0, 1, 2)) & vec3u(1));
}

// Gives the weight of a cell's corner in linear interpolation, at a point that lies `fraction` of the way across.
fn cornerWeight(fraction: vec3f, corner: u32) -> f32 {
  let factors = select(1 - fraction, fraction, offsetOfCorner(corner) > vec3i(0));
  return factors.x * factors.y * factors.z;
}
