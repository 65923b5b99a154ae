// Deletes the connected pieces of a part that no support holds.
#include "models/structures/design/level-set-design.wgsl"

var<storage, read> contacts: array<u32>; // Each cell has the bits BESIDE_SUPPORT and BESIDE_LOAD.
var<storage, read> labels: array<u32>;
var<storage, read_write> isSupported: array<atomic<u32>>; // This is indexed by label.

fn clearSupported(index: u32) {
  atomicStore(&isSupported[index], 0);
}

fn markSupported(index: u32) {
  if ((contacts[index] & BESIDE_SUPPORT) != 0 && labels[index] != NO_LABEL) {
    atomicStore(&isSupported[labels[index]], 1);
  }
}

// Deletes a cell of a loose piece. If it was beside a load, it gives 1 as the term of a count.
fn deleteIfLoose(index: u32) -> vec4f {
  if (labels[index] == NO_LABEL || atomicLoad(&isSupported[labels[index]]) != 0) {
    return vec4f(0);
  }
  writableLevelSet[index] = 1;
  let wasLoaded = (contacts[index] & BESIDE_LOAD) != 0;
  return vec4f(f32(wasLoaded), 0, 0, 0);
}
