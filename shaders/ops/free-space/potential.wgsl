// A convolution on a grid that is padded with zeros to twice its size. The multiplier is even, and kept for one octant.

struct Space {
  cells: vec3u,
  scale: f32,
  padded: vec3u,
  waves: vec3f, // of mode 1, along the axis of a derivative
}

var<uniform> space: Space;
var<storage, read> multiplier: array<f32>;
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn placeAmong(index: u32, shape: vec3u) -> vec3u {
  let row = index / shape.x;
  let layer = row / shape.y;
  return vec3u(index - row * shape.x, row - layer * shape.y, layer);
}

fn indexAmong(place: vec3u, shape: vec3u) -> u32 {
  return (place.z * shape.y + place.y) * shape.x + place.x;
}

fn padNode(index: u32) {
  let place = placeAmong(index, space.padded);
  destination[index] = select(0, source[indexAmong(min(place, space.cells - 1), space.cells)], all(place < space.cells));
}

fn multiplyMode(index: u32) {
  let octant = space.padded / 2 + 1;
  let place = placeAmong(index, vec3u(octant.x, space.padded.yz));
  let size = min(place, space.padded - place);
  // The highest mode has no sign, and so no derivative.
  let wave = dot(space.waves, vec3f(size) * sign(vec3f(space.padded) - 2 * vec3f(place)));
  let mode = space.scale * multiplier[indexAmong(size, octant)] * vec2f(source[2 * index], source[2 * index + 1]);
  let result = select(wave * vec2f(-mode.y, mode.x), mode, all(space.waves == vec3f(0)));
  destination[2 * index] = result.x;
  destination[2 * index + 1] = result.y;
}

fn cropNode(index: u32) {
  destination[index] = source[indexAmong(placeAmong(index, space.cells), space.padded)];
}
