// Turns the spectrum of the spread sources into that of the heat. By the divergence theorem the region's transform is
// f(k) = sum dz exp(-i k.y) / (k1 + i k2), and the heat's is exp(-dt |k|^2) f(k).
#include "lib/complex.wgsl"
#include "models/curvature/nufft-mbo/common/factor.wgsl"

var<uniform> area: f32;
var<storage, read> factors: array<Factor>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

// Modes k and -k are averaged, which makes the region real however coarse the quadrature.
fn regionMode(mode: vec2u, k: vec2f, deconvolution: f32) -> vec2f {
  if (all(mode == vec2u(0))) {
    return vec2f(area, 0);
  }
  let nodes = arrayLength(&factors);
  let opposite = (nodes - mode) % nodes;
  let here = times(source[mode.y * nodes + mode.x], conjugate(k));
  let there = times(source[opposite.y * nodes + opposite.x], conjugate(-k));
  return (here + conjugate(there)) * (deconvolution / (2 * dot(k, k)));
}

// One inverse FFT carries two real fields: the heat, and the heat divided by the window once more, for gathering.
fn heatMode(index: u32) {
  let row = index / arrayLength(&factors);
  let mode = vec2u(index - row * arrayLength(&factors), row);
  var result = vec2f(0);
  let decay = factors[mode.x].decay * factors[mode.y].decay;
  if (decay > 0) {
    let k = vec2f(factors[mode.x].wavenumber, factors[mode.y].wavenumber);
    let deconvolution = factors[mode.x].deconvolution * factors[mode.y].deconvolution;
    result = times(decay * regionMode(mode, k, deconvolution), vec2f(1, deconvolution));
  }
  destination[index] = result;
}
