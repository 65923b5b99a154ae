// Moves modes between the fine grid's spectrum and the caller's array, dividing by the window's transform.

struct Band {
  modes: vec3i,
  cells: vec3i,
}

var<uniform> band: Band;
var<storage, read> corrections: array<vec4f>; // by |mode|, one for each axis
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn unflatten(index: u32, shape: vec3i) -> vec3i {
  let row = i32(index) / shape.x;
  let layer = row / shape.y;
  return vec3i(i32(index) - row * shape.x, row - layer * shape.y, layer);
}

fn flatten(at: vec3i, shape: vec3i) -> i32 {
  return (at.z * shape.y + at.y) * shape.x + at.x;
}

fn correction(mode: vec3i) -> f32 {
  return corrections[abs(mode.x)].x * corrections[abs(mode.y)].y * corrections[abs(mode.z)].z;
}

fn extractMode(index: u32) {
  let mode = unflatten(index, band.modes) - band.modes / 2;
  let node = select(mode, mode + band.cells, mode < vec3i(0));
  destination[index] = source[flatten(node, band.cells)] * correction(mode);
}

fn insertMode(index: u32) {
  let node = unflatten(index, band.cells);
  let mode = select(node, node - band.cells, 2 * node > band.cells);
  let slot = mode + (band.modes >> vec3u(1));
  var value = vec2f(0);
  if (all(slot >= vec3i(0)) && all(slot < band.modes)) {
    value = source[flatten(slot, band.modes)] * correction(mode);
  }
  destination[index] = value;
}
