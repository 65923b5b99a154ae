// The convolution with the free-space Green's function, on a grid that is padded with zeros to twice its size.

struct Convolution {
  cells: vec3u,
  scale: f32, // This normalises the pair of FFTs, and restores the unit of length.
  padded: vec3u,
}

struct Derivative {
  axis: u32,
  wavenumber: f32, // This is that of mode 1 along the axis.
}

var<uniform> convolution: Convolution;
var<uniform> derivative: Derivative;
// The transform is even, so it is kept for one octant.
var<storage, read> greenTransform: array<f32>;
// Between the two FFTs these hold complex modes, each as two f32.
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn positionIn(shape: vec3u, index: u32) -> vec3u {
  let row = index / shape.x;
  let layer = row / shape.y;
  return vec3u(index - row * shape.x, row - layer * shape.y, layer);
}

fn indexIn(shape: vec3u, position: vec3u) -> u32 {
  return (position.z * shape.y + position.y) * shape.x + position.x;
}

fn padDensity(index: u32) {
  let position = positionIn(convolution.padded, index);
  let value = source[indexIn(convolution.cells, min(position, convolution.cells - 1))];
  destination[index] = select(0, value, all(position < convolution.cells));
}

// The spectrum of real data has only the modes from 0 upward along x.
fn positionInSpectrum(index: u32) -> vec3u {
  return positionIn(vec3u(convolution.padded.x / 2 + 1, convolution.padded.yz), index);
}

fn modeOfPotential(index: u32) -> vec2f {
  let position = positionInSpectrum(index);
  let inOctant = min(position, convolution.padded - position);
  let multiplier = convolution.scale * greenTransform[indexIn(convolution.padded / 2 + 1, inOctant)];
  return multiplier * vec2f(source[2 * index], source[2 * index + 1]);
}

fn storeMode(index: u32, mode: vec2f) {
  destination[2 * index] = mode.x;
  destination[2 * index + 1] = mode.y;
}

fn multiplyForPotential(index: u32) {
  storeMode(index, modeOfPotential(index));
}

fn multiplyForDerivative(index: u32) {
  let position = positionInSpectrum(index)[derivative.axis];
  let count = convolution.padded[derivative.axis];
  // The Nyquist mode has no sign, and so no derivative.
  let signedMode = f32(min(position, count - position)) * sign(f32(count) - 2 * f32(position));
  let mode = modeOfPotential(index);
  storeMode(index, derivative.wavenumber * signedMode * vec2f(-mode.y, mode.x));
}

fn cropPotential(index: u32) {
  destination[index] = source[indexIn(convolution.padded, positionIn(convolution.cells, index))];
}
