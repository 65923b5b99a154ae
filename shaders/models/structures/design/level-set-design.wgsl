// A 2D design as a level set on the elements' centres, with a margin of cells round the mesh.
// It is negative in the material.
#include "ops/level-set/levels.wgsl"
#include "models/structures/problem/element-bounds.wgsl"

struct Margin {
  cells: vec2i,
}

struct LevelSetBounds {
  lower: f32, // This keeps the design in the design domain, except behind a support.
  upper: f32, // This keeps the passive solid, and a pad round each load.
  domainDistance: f32, // This is the signed distance to the outline of the design domain.
  isExtrapolated: f32, // This is 1 behind a support on a side of the box, where the design goes straight on.
}

var<uniform> margin: Margin;
var<storage, read> levelSetBounds: array<LevelSetBounds>;
var<storage, read> elementBounds: array<ElementBounds>;
var<storage, read_write> writableLevelSet: array<f32>; // This is `levelSet` again, for the kernels that change it.
var<storage, read_write> indicator: array<f32>;

// The indicator runs from 0 to 1 over so many cells.
const INDICATOR_WIDTH = 6.0;
const DEEP_INSIDE = -8.0;

fn meshSize() -> vec2i {
  return grid.cells.xy - 2 * margin.cells;
}

fn cellOfElement(index: u32) -> vec3i {
  return vec3i(vec2i(i32(index) % meshSize().x, i32(index) / meshSize().x) + margin.cells, 0);
}

fn nearestElement(cell: vec3i) -> vec2i {
  return clamp(cell.xy - margin.cells, vec2i(0), meshSize() - 1);
}

fn clampToBounds(index: u32) {
  let bounds = levelSetBounds[index];
  writableLevelSet[index] = max(bounds.lower, min(bounds.upper, writableLevelSet[index]));
}

fn extrapolateBehindSupports(index: u32) {
  if (levelSetBounds[index].isExtrapolated != 0) {
    writableLevelSet[index] = writableLevelSet[indexOf(vec3i(nearestElement(cellAt(index)) + margin.cells, 0))];
  }
}

// The design is clipped to the design domain, except beside a support, where it has no boundary.
fn findIndicator(index: u32) {
  let cell = indexOf(cellOfElement(index));
  let bounds = levelSetBounds[cell];
  let isBySupport = elementBounds[index].maxFraction > 0.999 && bounds.lower < bounds.domainDistance - 0.5;
  let domain = select(bounds.domainDistance, DEEP_INSIDE, isBySupport);
  indicator[index] = saturate(0.5 - max(levelSet[cell], domain) / INDICATOR_WIDTH);
}
