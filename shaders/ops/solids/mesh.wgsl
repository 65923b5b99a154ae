// The distances to a closed surface are tabulated on the cells of its patch, by mesh-distance.wgsl.
#include "ops/solids/form.wgsl"

var<storage, read> nearness: array<f32>;
var<storage, read> insides: array<u32>; // a bit for each cell

fn distancesAt(place: vec3f) -> vec3f {
  let cell = vec3i(round((place - solid.origin) / grid.spacing)) - solid.first;
  let index = u32((cell.z * solid.size.y + cell.y) * solid.size.x + cell.x);
  let distance = select(f32(FAR), REACH - nearness[index], nearness[index] > 1e-10);
  return vec3f(select(distance, -distance, extractBits(insides[index / 32], index % 32, 1) == 1), ENDLESS, ENDLESS);
}
