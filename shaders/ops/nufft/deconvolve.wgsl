// Moves modes between the fine grid's spectrum and the caller's array, dividing by the window's transform.

struct Shapes {
  modes: vec3i, // This is the shape of the caller's array, whose modes run from -floor(n / 2) upward.
  cells: vec3i, // This is the shape of the fine grid, whose modes are in the order of an FFT.
}

var<uniform> shapes: Shapes;
// Entry k is one over the window's transform at the mode k or -k, along each axis.
var<storage, read> corrections: array<vec4f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn unflatten(index: u32, shape: vec3i) -> vec3i {
  let row = i32(index) / shape.x;
  let layer = row / shape.y;
  return vec3i(i32(index) - row * shape.x, row - layer * shape.y, layer);
}

fn flatten(position: vec3i, shape: vec3i) -> i32 {
  return (position.z * shape.y + position.y) * shape.x + position.x;
}

fn correction(mode: vec3i) -> f32 {
  return corrections[abs(mode.x)].x * corrections[abs(mode.y)].y * corrections[abs(mode.z)].z;
}

fn extractMode(index: u32) {
  let mode = unflatten(index, shapes.modes) - shapes.modes / 2;
  let node = select(mode, mode + shapes.cells, mode < vec3i(0));
  destination[index] = source[flatten(node, shapes.cells)] * correction(mode);
}

// The modes of the fine grid that the caller's array lacks become zero.
fn insertMode(index: u32) {
  let node = unflatten(index, shapes.cells);
  let mode = select(node, node - shapes.cells, 2 * node > shapes.cells);
  let slot = mode + (shapes.modes >> vec3u(1));
  var value = vec2f(0);
  if (all(slot >= vec3i(0)) && all(slot < shapes.modes)) {
    value = source[flatten(slot, shapes.modes)] * correction(mode);
  }
  destination[index] = value;
}
