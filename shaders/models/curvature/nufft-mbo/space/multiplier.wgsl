// Turns the spectra of the spread normals into that of the heat. By the divergence theorem the region's transform is
// f(k) = i k.(sum N exp(-i k.y)) / |k|^2, and the heat's is exp(-dt |k|^2) f(k).
#include "lib/complex.wgsl"
#include "lib/grid.wgsl"
#include "models/curvature/nufft-mbo/common/factor.wgsl"

var<uniform> volume: f32;
var<storage, read> factors: array<Factor>; // The factors along x come first, then y, then z.
var<storage, read> source: array<vec2f>; // This is the spectrum of Nx + i Ny.
var<storage, read> alongZ: array<vec2f>; // This is the spectrum of Nz.
var<storage, read_write> destination: array<vec2f>;

// One inverse FFT carries two real fields: the heat, and the heat divided by the window once more, for gathering.
fn heatMode(index: u32) {
  let mode = cellAt(index);
  let x = factors[mode.x];
  let y = factors[grid.cells.x + mode.y];
  let z = factors[grid.cells.x + grid.cells.y + mode.z];
  let k = vec3f(x.wavenumber, y.wavenumber, z.wavenumber);
  let deconvolution = x.deconvolution * y.deconvolution * z.deconvolution;
  // Nx and Ny are real, so their spectra are (here + there) / 2 and (here - there) / 2i. `flux` is then i k . N.
  let here = source[index];
  let there = conjugate(source[indexOf(select(grid.cells - mode, mode, mode == vec3i(0)))]);
  let flux = timesI(k.x * (here + there) / 2 + k.z * alongZ[index]) + k.y * (here - there) / 2;
  let region = select(flux * (deconvolution / max(dot(k, k), 1e-20)), vec2f(volume, 0), index == 0);
  destination[index] = times(x.decay * y.decay * z.decay * region, vec2f(1, deconvolution));
}
