#include "lib/progress.wgsl"

var<storage, read_write> running: u32;

// Every projection smooths the front a little, so a front without speed is projected only once.
fn comeToRest(item: u32) {
  running = 0;
  markConverged();
}
