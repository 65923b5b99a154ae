// The solid, and the cosine of its contact angle.
#include "lib/formula.wgsl"
#include "lib/place.wgsl"
#include "lib/ramp.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read> coats: array<vec2f>; // the share that is coated, and that times its cosine
var<storage, read> bare: array<vec2f>; // if VARIES: the same share, and the part of it that follows the formula
var<storage, read> solid: array<f32>;
var<storage, read_write> room: array<f32>;
var<storage, read_write> cosines: array<f32>;
var<storage, read_write> affinity: array<f32>;

// It is far above 1 where the formula leaves the supported range.
fn cosineOf(index: u32) -> f32 {
  var total = coats[index].y;
  let angle = contactAngle(pointOf(cellAt(index)), 0);
  if (VARIES) {
    let isSupported = (angle >= LEAST_ANGLE) & (angle <= 180 - LEAST_ANGLE);
    total += select(1e6 * f32(bare[index].y > 0), bare[index].y * cosine(radians(angle)), isSupported);
  }
  // Away from the solid it is the usual one, so that it can be interpolated on the surface.
  return select(select(cosine(radians(angle)), 0, VARIES), total / max(coats[index].x, 1e-6), coats[index].x > 1e-6);
}

// The kernel looks deep into the solid, so each cell there takes the cosine of the nearest piece of surface.
// To the liquid, the solid then counts as (1 + cosine) / 2 of more liquid. Its share is the plain average over the
// cell: the wider filter of drawings would push angles away from 90 degrees, by up to 4 at dt = 4 h^2.
fn finishSolid(index: u32) {
  let cell = cellAt(index);
  let gradient = gradientAt(cell);
  let toSurface = max(0, -levelSet[index] - 0.5) * gradient / (max(length(gradient), 1e-6) * grid.spacing);
  let surface = indexOf(foldIntoGrid(cell + vec3i(round(toSurface))));
  let coat = cosineOf(select(index, surface, coats[surface].x > 0.05));
  let share = select(saturate(0.5 + inverseRamp(solid[index])), round(solid[index]), BINARY);
  room[index] = 1 - share;
  cosines[index] = coat;
  affinity[index] = share * (1 + coat) / 2;
}
