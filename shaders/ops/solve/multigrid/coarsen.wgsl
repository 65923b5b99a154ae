// P^T A P along AXIS. Each of the stencil's LINES along that axis is coarsened by itself.
#include "ops/solve/multigrid/coarse-grid.wgsl"
#include "ops/solve/offsets.wgsl"

var<storage, read_write> coarsened: array<f32>;

// A fine node's entries backwards, across, and forwards.
fn lineOfEntries(node: vec3i, across: vec3i) -> vec3f {
  let inside = clamp(node, vec3i(0), grid.cells - 1);
  let along = unitStep(AXIS);
  let line = vec3f(entry(inside, across - along), entry(inside, across), entry(inside, across + along));
  return select(vec3f(0), line, isInGrid(node));
}

fn coarsenNode(index: u32) {
  let count = i32(launchItems.count);
  let along = unitStep(AXIS);
  let node = coarseNodeAt(index) * (1 + along);
  var magnitude = 0.0;
  var line = 0;
  loop {
    const below = array(1, 3, 9)[AXIS];
    let middle = line % below + below + line / below * 3 * below;
    let sideways = offsetOfEntry(middle);
    let before = lineOfEntries(node - along, sideways);
    let here = lineOfEntries(node, sideways);
    let after = lineOfEntries(node + along, sideways);
    let backwards = (before.x + before.y / 2 + here.x) / 2;
    let forwards = (after.z + after.y / 2 + here.z) / 2;
    let across = here.y + (before.y / 2 + before.z + here.x + here.z + after.x + after.y / 2) / 2;
    coarsened[(middle - below) * count + i32(index)] = backwards;
    coarsened[middle * count + i32(index)] = across;
    coarsened[(middle + below) * count + i32(index)] = forwards;
    magnitude += abs(backwards) + abs(across) + abs(forwards);
    continuing {
      line++;
      break if line == LINES;
    }
  }
  coarsened[3 * LINES * count + i32(index)] = select(0, 1 / magnitude, magnitude > 1e-20);
}
