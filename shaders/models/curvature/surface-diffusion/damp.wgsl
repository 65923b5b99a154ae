// Divides each mode of a real or a cosine transform by 1 + dt eta |k|^4.
#include "lib/clock.wgsl"

struct Spectrum {
  modes: vec3u,
  eta: f32, // This is the paper's η times the largest γ.
  periods: vec3f, // These are in cells. Between walls a period is twice the box.
  perCell: vec3f, // This is 1 over the spacing along each axis.
}

var<uniform> clock: Clock;
var<uniform> spectrum: Spectrum;
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

// A mode has PARTS numbers: two if it is complex, and else one. `scale` normalises the pair of transforms.
fn dampPart(part: u32) {
  let row = part / PARTS / spectrum.modes.x;
  let mode = vec3f(vec3u(part / PARTS % spectrum.modes.x, row % spectrum.modes.y, row / spectrum.modes.y));
  let wave = radians(360) * min(mode, spectrum.periods - mode) / spectrum.periods * spectrum.perCell;
  let scale = spectrum.periods.x * spectrum.periods.y * spectrum.periods.z;
  destination[part] = source[part] / (scale * (1 + clock.dt * spectrum.eta * dot(wave, wave) * dot(wave, wave)));
}
