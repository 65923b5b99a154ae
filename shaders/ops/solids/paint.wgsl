// Paints one solid on the cells within its bounds. Its form defines `fn distancesAt(place: vec3f) -> vec3f`: signed
// distances along up to three directions at right angles, all negative inside. Lengths are in cells.
#include "lib/grid.wgsl"
#include "lib/ramp.wgsl"

struct Patch {
  first: vec3i,
  side: f32, // -1 erases
  size: vec3i,
  number: f32,
  origin: vec3f, // the place of cell 0
}

var<uniform> solid: Patch;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> coats: array<vec2f>;

// For a direction in which the form has no end.
const ENDLESS = -f32(FAR);

fn cellOfPatch(item: u32) -> vec3i {
  let row = i32(item) / solid.size.x;
  let layer = row / solid.size.y;
  return solid.first + vec3i(i32(item) - row * solid.size.x, row - layer * solid.size.y, layer);
}

fn distancesOfCell(cell: vec3i) -> vec3f {
  return distancesAt(solid.origin + grid.spacing * vec3f(cell));
}

fn intersection(distances: vec3f) -> f32 {
  return length(max(distances, vec3f(0))) + min(0, max(distances.x, max(distances.y, distances.z)));
}

fn paintLevel(item: u32) {
  let cell = cellOfPatch(item);
  let distance = clamp(intersection(distancesOfCell(cell)), -FAR, FAR);
  levelSet[indexOf(cell)] = solid.side * min(solid.side * levelSet[indexOf(cell)], distance);
}

// Where a new coat and an old one each fill part of a cell, the smaller is taken to lie within the larger. That is
// exact for a coat that is flush with the surface.
fn paintCoat(item: u32) {
  let cell = cellOfPatch(item);
  let distances = distancesOfCell(cell);
  let share = ramp(-distances.x) * ramp(-distances.y) * ramp(-distances.z);
  let old = coats[indexOf(cell)];
  let left = select(min(old.x, 1 - share), max(0, old.x - share), solid.side > 0);
  coats[indexOf(cell)] = old * (left / max(old.x, 1e-20)) + max(0, solid.side) * share * vec2f(1, solid.number);
}
