// Divides each mode of a real or a cosine transform by 1 + dt eta |k|^4.
#include "lib/clock.wgsl"

struct Spectrum {
  modes: vec3u,
  eta: f32,
  periods: vec3f,
  perCell: vec3f,
}

var<uniform> clock: Clock;
var<uniform> spectrum: Spectrum;
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn dampPart(part: u32) {
  let row = part / PARTS / spectrum.modes.x;
  let mode = vec3f(vec3u(part / PARTS % spectrum.modes.x, row % spectrum.modes.y, row / spectrum.modes.y));
  let wave = radians(360) * min(mode, spectrum.periods - mode) / spectrum.periods * spectrum.perCell;
  let scale = spectrum.periods.x * spectrum.periods.y * spectrum.periods.z;
  destination[part] = source[part] / (scale * (1 + clock.dt * spectrum.eta * dot(wave, wave) * dot(wave, wave)));
}
