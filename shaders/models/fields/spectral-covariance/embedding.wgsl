// Embeds a correlation function in a periodic grid. Its Fourier transform there is the variance of each mode.
#include "lib/grid.wgsl"

// Entry k is the correlation at the distance k, in the units of the grid's spacing.
var<storage, read> correlations: array<f32>;
// Both of these are complex, for the FFT, but their imaginary parts are zero.
var<storage, read_write> embedded: array<vec2f>;
var<storage, read> eigenvalues: array<vec2f>;

// Interpolates by the Lagrange cubic through four entries. Along an axis, every distance is an entry itself.
fn embedCorrelation(index: u32) {
  let cell = cellAt(index);
  let distance = length(grid.spacing.xy * vec2f(min(cell, grid.cells - cell).xy));
  let first = clamp(i32(distance) - 1, 0, i32(arrayLength(&correlations)) - 4);
  let offsets = distance - f32(first) - vec4f(0, 1, 2, 3);
  let weights = offsets.yxxx * offsets.zzyy * offsets.wwwz / vec4f(-6, 2, -2, 6);
  let entries = vec4f(correlations[first], correlations[first + 1], correlations[first + 2], correlations[first + 3]);
  embedded[index] = vec2f(dot(weights, entries), 0);
}

// The ratio of the sums of these two terms is the fraction of the variance that is clipped.
fn term(index: u32) -> vec4f {
  let eigenvalue = eigenvalues[index].x;
  let negativePart = max(0, -eigenvalue);
  return vec4f(negativePart, abs(eigenvalue), 0, 0);
}
