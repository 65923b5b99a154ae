// Reads the analysis at the nodes of the result, and finishes it.
#include "lib/place.wgsl"
#include "models/fields/barnes/analyse.wgsl"

struct Finish {
  cells: vec3i,
  offset: f32,
  halo: vec3i,
  step: f32, // to which values are rounded, or 0
}

var<uniform> finish: Finish;
var<storage, read> mapPlaces: array<vec2f>; // of each node in the map, if it is PROJECTED
var<storage, read_write> result: array<f32>;
var<storage, read_write> coverage: array<f32>;

fn finishNode(index: u32) {
  let row = i32(index) / finish.cells.x;
  let cell = vec3i(i32(index) - row * finish.cells.x, row % finish.cells.y, row / finish.cells.y);
  var found = analysed[indexOf(cell + finish.halo) * u32(!PROJECTED)];
  if (PROJECTED) {
    let place = vec3f(mapPlaces[index], 0);
    found = analysedAt(Sample(fract(place), indexOf(vec3i(place)), 0, 0, 0));
  }
  let value = select(0, found.x, found.y >= 1 || (KNOWS_ALL && found.y > 0)) + finish.offset + background(pointOf(cell), 0);
  result[index] = select(value, finish.step * round(value / finish.step), finish.step > 0);
  coverage[index] = select(found.y, max(found.y, 1e3), KNOWS_ALL);
}
