// Adds seeded noise to a level set: random heights on a coarse lattice, smoothly interpolated.
#include "lib/grid.wgsl"

struct Noise {
  amplitude: f32, // The bumps are at most this many cells high.
  seed: u32,
}

var<uniform> noise: Noise;
var<storage, read_write> levelSet: array<f32>;

const CELLS_PER_BUMP = 5.0;

// Gives a height from -1 to 1 by an integer hash, which is the same on every adapter.
fn heightAt(bump: vec3i) -> f32 {
  var bits = dot(vec4u(vec3u(bump), noise.seed), vec4u(0x8da6b343, 0xd8163841, 0xcb1ab31f, 0x9e3779b9));
  bits = (bits ^ (bits >> 16)) * 0x21f0aaad;
  bits = (bits ^ (bits >> 15)) * 0x735a2d97;
  return f32((bits ^ (bits >> 15)) >> 8) / 8388608 - 1;
}

fn roughen(index: u32) {
  let place = vec3f(cellAt(index)) / CELLS_PER_BUMP;
  let t = smoothstep(vec3f(0), vec3f(1), fract(place));
  var height = 0.0;
  for (var corner = 0; corner < 8; corner++) {
    let offset = vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
    let weights = mix(1 - t, t, vec3f(offset));
    height += weights.x * weights.y * weights.z * heightAt(vec3i(place) + offset);
  }
  levelSet[index] += noise.amplitude * height;
}
