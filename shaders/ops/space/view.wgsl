// Every draw of a 3D picture includes this. Points are in sizes of the box, from its centre.
struct View {
  eye: vec3f,
  near: f32,
  right: vec3f,
  lineWidth: f32, // in pixels
  up: vec3f,
  sliceAt: f32,
  forward: vec3f,
  sliceAxis: u32,
  half: vec3f, // half of each of the box's sides
  cutSide: f32, // the side of the slice that is cut away, or 0
  zoom: vec2f,
  pixels: vec2f,
}

var<uniform> view: View;

fn project(point: vec3f) -> vec4f {
  let offset = point - view.eye;
  let depth = dot(offset, view.forward);
  return vec4f(view.zoom * vec2f(dot(offset, view.right), dot(offset, view.up)), depth - view.near, depth);
}

fn isCutAway(point: vec3f) -> bool {
  return view.cutSide * (point[view.sliceAxis] - view.sliceAt) > 0;
}

// Gives the corners, from -1 to 1, of the two triangles of a square.
fn cornerOfSquare(vertex: u32) -> vec2f {
  return 2 * vec2f((vec2u(0x1a, 0x34) >> vec2u(vertex % 6)) & vec2u(1)) - 1;
}

fn pointOnSlice(corner: vec2f) -> vec3f {
  var point: vec3f;
  point[(view.sliceAxis + 1) % 3] = corner.x;
  point[(view.sliceAxis + 2) % 3] = corner.y;
  point *= view.half;
  point[view.sliceAxis] = view.sliceAt;
  return point;
}

fn premultiplied(colour: vec4f) -> vec4f {
  return vec4f(colour.rgb * colour.a, colour.a);
}
