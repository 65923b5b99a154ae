// The form of a solid defines `fn distancesAt(place: vec3f) -> vec3f`, which gives signed distances along up to three
// directions at right angles. All are negative inside, and lengths are in cells.
#include "lib/grid.wgsl"

// These are the cells on which the solid is painted.
struct Patch {
  first: vec3i,
  sign: f32, // 1 to paint, and -1 to erase
  size: vec3i,
  value: f32, // what a coat carries
  origin: vec3f, // the place of cell 0
}

var<uniform> solid: Patch;

// This is the distance along a direction in which the form has no end.
const ENDLESS = -f32(FAR);

// Combines the three distances into one.
fn intersection(distances: vec3f) -> f32 {
  return length(max(distances, vec3f(0))) + min(0, max(distances.x, max(distances.y, distances.z)));
}
