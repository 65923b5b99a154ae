// Deletes the pieces of a part that no support holds.
#include "models/structures/design/level-set-design.wgsl"

var<storage, read> anchors: array<u32>; // 1 beside a support, and 2 beside a load
var<storage, read> pieces: array<u32>; // the labels
var<storage, read_write> isHeld: array<atomic<u32>>; // by label

fn releaseCell(index: u32) {
  atomicStore(&isHeld[index], 0);
}

fn holdCell(index: u32) {
  if ((anchors[index] & 1) != 0 && pieces[index] != NO_LABEL) {
    atomicStore(&isHeld[pieces[index]], 1);
  }
}

// Deletes a loose cell, on the way to the number of loaded ones among those.
fn term(index: u32) -> vec4f {
  if (pieces[index] == NO_LABEL || atomicLoad(&isHeld[pieces[index]]) != 0) {
    return vec4f(0);
  }
  confined[index] = 1;
  return vec4f(f32((anchors[index] & 2) != 0), 0, 0, 0);
}
