// A design as a level set on the elements' centres, with a margin of cells round the mesh.
#include "ops/level-set/levels.wgsl"

struct Margin {
  cells: vec2i,
}

struct Bound {
  least: f32, // keeps the design in its room, except behind a support
  most: f32, // keeps what is solid, and a pad round each load
  room: f32, // the distance to the room's own outline
  continues: f32, // 1 behind a support on the side of the box, where the design goes straight on
}

var<uniform> margin: Margin;
var<storage, read> bounds: array<Bound>;
var<storage, read> elementLimits: array<vec4f>; // what is kept, the room, and the volume
var<storage, read_write> confined: array<f32>;
var<storage, read_write> scores: array<f32>;

fn meshSize() -> vec2i {
  return grid.cells.xy - 2 * margin.cells;
}

fn cellOfElement(index: u32) -> vec3i {
  return vec3i(vec2i(i32(index) % meshSize().x, i32(index) / meshSize().x) + margin.cells, 0);
}

// The place in the mesh of the element that is nearest to a cell.
fn elementNear(cell: vec3i) -> vec2i {
  return clamp(cell.xy - margin.cells, vec2i(0), meshSize() - 1);
}

fn confineCell(index: u32) {
  confined[index] = max(bounds[index].least, min(bounds[index].most, confined[index]));
}

fn continueCell(index: u32) {
  if (bounds[index].continues != 0) {
    confined[index] = confined[indexOf(vec3i(elementNear(cellAt(index)) + margin.cells, 0))];
  }
}

fn scoreElement(index: u32) {
  let cell = indexOf(cellOfElement(index));
  let room = select(bounds[cell].room, -8, elementLimits[index].y > 0.999 && bounds[cell].least < bounds[cell].room - 0.5);
  scores[index] = saturate(0.5 - max(levelSet[cell], room) / 6);
}
