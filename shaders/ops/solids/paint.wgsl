// These kernels paint one solid on a patch of cells.
#include "lib/coat.wgsl"
#include "lib/ramp.wgsl"
#include "ops/solids/form.wgsl"

var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> coats: array<Coat>;

fn cellOfPatch(item: u32) -> vec3i {
  let row = i32(item) / solid.size.x;
  let layer = row / solid.size.y;
  return solid.first + vec3i(i32(item) - row * solid.size.x, row - layer * solid.size.y, layer);
}

fn distancesOfCell(cell: vec3i) -> vec3f {
  return distancesAt(solid.origin + grid.spacing * vec3f(cell));
}

fn paintDistance(item: u32) {
  let cell = cellOfPatch(item);
  let distance = clamp(intersection(distancesOfCell(cell)), -FAR, FAR);
  levelSet[indexOf(cell)] = solid.sign * min(solid.sign * levelSet[indexOf(cell)], distance);
}

// Where a new coat and an old one each fill part of a cell, the smaller is taken to lie within the larger. That is
// exact for a coat that is flush with the surface.
fn paintCoat(item: u32) {
  let cell = cellOfPatch(item);
  let distances = distancesOfCell(cell);
  let covered = ramp(-distances.x) * ramp(-distances.y) * ramp(-distances.z);
  let old = coats[indexOf(cell)];
  let left = select(min(old.coverage, 1 - covered), max(0, old.coverage - covered), solid.sign > 0);
  let kept = left / max(old.coverage, 1e-20);
  let added = max(0, solid.sign) * covered;
  coats[indexOf(cell)] = Coat(old.coverage * kept + added, old.weightedValue * kept + added * solid.value);
}
