// Multiplies a real or complex spectrum by a sum of TERMS, each of which is the product of one real factor for each axis.

struct Spectrum {
  modes: vec3u,
}

var<uniform> spectrum: Spectrum;
var<storage, read> factors: array<vec4f>; // Each mode number has an entry for each term, with a lane for each axis.
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn multiplyMode(mode: u32) {
  let row = mode / spectrum.modes.x;
  let layer = row / spectrum.modes.y;
  let layerInField = select(layer, layer % spectrum.modes.z, BATCHED);
  let first = TERMS * vec3u(mode - row * spectrum.modes.x, row - layer * spectrum.modes.y, layerInField);
  var factor = 0.0;
  @unroll for (var term = 0; term < TERMS; term++) {
    factor += factors[first.x + term].x * factors[first.y + term].y * factors[first.z + term].z;
  }
  @unroll for (var part = 0; part < FLOATS_PER_MODE; part++) {
    destination[FLOATS_PER_MODE * mode + part] = factor * source[FLOATS_PER_MODE * mode + part];
  }
}
