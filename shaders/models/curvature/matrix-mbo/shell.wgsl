// The part of a surface that holds rotations is exported as a thin shell. Its faces are a contour of the weights, which
// fall with the distance from the surface.

struct Shell {
  faceWeight: f32,
}

var<uniform> shell: Shell;
var<storage, read> fractions: array<f32>;
var<storage, read> weights: array<u32>;

fn depthAt(index: u32) -> f32 {
  return min(fractions[index] - 0.5, f32(weights[index]) / shell.faceWeight - 1);
}
