// Fills the connected components of the outside that do not touch a side of the box.
#include "lib/grid.wgsl"

var<storage, read_write> levelSet: array<f32>;
// This is the label of the component that each cell is in.
var<storage, read> components: array<u32>;
// For each label, this becomes 1 if its component touches a side.
var<storage, read_write> isOpen: array<atomic<u32>>;

// The cells at which this is positive are labelled, and those are outside the region.
fn depthAt(index: u32) -> f32 {
  return levelSet[index];
}

fn markOpenComponent(index: u32) {
  let cell = cellAt(index);
  if (components[index] != NO_LABEL && any(((cell == vec3i(0)) | (cell == grid.cells - 1)) & isAxis())) {
    atomicStore(&isOpen[components[index]], 1);
  }
}

fn fillCavity(index: u32) {
  if (components[index] != NO_LABEL && atomicLoad(&isOpen[components[index]]) == 0) {
    levelSet[index] = -0.1;
  }
}
