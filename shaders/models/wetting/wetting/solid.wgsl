// The solid, and the cosine of its contact angle.
#include "lib/ramp.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read> coats: array<vec2f>; // the share that is coated, and that times its cosine
var<storage, read> solid: array<f32>;
var<storage, read_write> room: array<f32>;
var<storage, read_write> cosines: array<f32>;
var<storage, read_write> affinity: array<f32>;

fn cosineOf(index: u32) -> f32 {
  return coats[index].y / max(coats[index].x, 1e-6);
}

// The kernel looks deep into the solid, so each cell there takes the cosine of the nearest piece of surface.
// To the liquid, the solid then counts as (1 + cosine) / 2 of more liquid. Its share is the plain average over the
// cell: the wider filter of drawings would push angles away from 90 degrees, by up to 4 at dt = 4 h^2.
fn finishSolid(index: u32) {
  let cell = cellAt(index);
  let gradient = gradientAt(cell);
  let toSurface = max(0, -levels[index] - 0.5) * gradient / (max(length(gradient), 1e-6) * grid.spacing);
  let surface = indexOf(foldIntoGrid(cell + vec3i(round(toSurface))));
  let cosine = cosineOf(select(index, surface, coats[surface].x > 0.05));
  let share = select(saturate(0.5 + inverseRamp(solid[index])), round(solid[index]), BINARY);
  room[index] = 1 - share;
  cosines[index] = cosine;
  affinity[index] = share * (1 + cosine) / 2;
}
