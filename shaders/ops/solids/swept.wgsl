// A profile is extruded along an axis, or turned about it if REVOLVED. The distances to the profile are tabulated.
#include "ops/solids/form.wgsl"

struct Sweep {
  across: vec2u, // the other two axes
  center: vec2f,
  cells: vec2i, // of the table
  corner: vec2f,
  spacing: vec2f,
  ends: vec2f,
  axis: u32,
}

var<uniform> sweep: Sweep;
var<storage, read> profile: array<f32>; // in units of the longer side of the table's cells

fn tabulated(entry: vec2i) -> f32 {
  let inTable = clamp(entry, vec2i(0), sweep.cells - 1);
  return profile[inTable.y * sweep.cells.x + inTable.x];
}

fn profileAt(point: vec2f) -> f32 {
  let inCells = (point - sweep.corner) / sweep.spacing - 0.5;
  let entry = vec2i(floor(inCells));
  let below = mix(tabulated(entry), tabulated(entry + vec2i(1, 0)), fract(inCells.x));
  let above = mix(tabulated(entry + vec2i(0, 1)), tabulated(entry + 1), fract(inCells.x));
  return mix(below, above, fract(inCells.y)) * max(sweep.spacing.x, sweep.spacing.y);
}

fn distancesAt(place: vec3f) -> vec3f {
  let across = vec2f(place[sweep.across.x], place[sweep.across.y]);
  let along = place[sweep.axis];
  if (REVOLVED) {
    return vec3f(profileAt(vec2f(distance(across, sweep.center), along)), ENDLESS, ENDLESS);
  }
  return vec3f(profileAt(across), max(sweep.ends.x - along, along - sweep.ends.y), ENDLESS);
}
