// A quadrature rule on the boundary: points y, from the middle node, each with the piece dz of boundary it stands for.

struct Box {
  middle: f32,
}

var<uniform> box: Box;
var<storage, read_write> positions: array<vec4f>; // They are laid out as shaders/ops/nufft/points.wgsl says.
var<storage, read_write> strengths: array<vec2f>;

fn setSource(source: u32, point: vec2f, dz: vec2f) {
  positions[source] = vec4f(box.middle, point.x, box.middle, point.y);
  strengths[source] = dz;
}

// These sum to the enclosed area, which is the one mode that the boundary's transform does not give.
fn term(source: u32) -> vec4f {
  let point = positions[source].yw;
  let dz = strengths[source];
  return vec4f((point.x * dz.y - point.y * dz.x) / 2, 0, 0, 0);
}
