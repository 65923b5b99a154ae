// Opens and shuts the parts of an optimiser's step, and ends a step.
#include "lib/progress.wgsl"

var<uniform> hostFault: u32;
var<storage, read_write> isDone: u32;
var<storage, read_write> isGoing: u32;
var<storage, read_write> mustGoBack: u32;

fn setGates(item: u32) {
  isGoing = u32(isDone == 0 && !hasFailed());
  mustGoBack = u32(hasFailed());
}

fn endStep(item: u32) {
  markPresent();
  if (isDone != 0) {
    markConverged();
  }
}

// Passes on a fault that the host has found.
fn passOnFault(item: u32) {
  if (hostFault != 0) {
    raiseFault(hostFault);
  }
}
