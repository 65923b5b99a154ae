// Multiplies a spectrum of PARTS numbers per mode by a product of one real factor per axis.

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
  let factor = factors[mode - row * spectrum.modes.x].x * factors[row - layer * spectrum.modes.y].y * factors[layer].z;
  @unroll for (var part = 0; part < PARTS; part++) {
    destination[PARTS * mode + part] = factor * source[PARTS * mode + part];
  }
}
