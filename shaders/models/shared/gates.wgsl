// These kernels switch the parts of an optimiser's step on and off, and end the step. A gate is a flag on the GPU, and the
// passes behind it do nothing while it is 0.
#include "lib/progress.wgsl"

var<uniform> hostFault: u32; // This is the code of a fault that the CPU has found, or 0.
var<storage, read_write> isDone: u32;
var<storage, read_write> isRunning: u32;
var<storage, read_write> mustRollBack: u32;

fn setGates(item: u32) {
  isRunning = u32(isDone == 0 && !hasFailed());
  mustRollBack = u32(hasFailed());
}

fn endStep(item: u32) {
  markPresent();
  if (isDone != 0) {
    markConverged();
  }
}

fn raiseHostFault(item: u32) {
  if (hostFault != 0) {
    raiseFault(hostFault);
  }
}
