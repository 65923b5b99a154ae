// Multiplies a spectrum of PARTS numbers per mode by a sum of TERMS products of one real factor per axis.

struct Spectrum {
  modes: vec3u,
}

var<uniform> spectrum: Spectrum;
var<storage, read> factors: array<vec4f>;
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn multiplyMode(mode: u32) {
  let row = mode / spectrum.modes.x;
  let layer = row / spectrum.modes.y;
  let first = TERMS * vec3u(mode - row * spectrum.modes.x, row - layer * spectrum.modes.y, select(layer, layer % spectrum.modes.z, BATCHED));
  var factor = 0.0;
  @unroll for (var term = 0; term < TERMS; term++) {
    factor += factors[first.x + term].x * factors[first.y + term].y * factors[first.z + term].z;
  }
  @unroll for (var part = 0; part < PARTS; part++) {
    destination[PARTS * mode + part] = factor * source[PARTS * mode + part];
  }
}
