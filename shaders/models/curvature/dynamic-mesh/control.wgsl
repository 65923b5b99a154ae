// Each of these kernels runs on one thread, between the passes over the active nodes.

#include "lib/clock.wgsl"
#include "lib/list.wgsl"
#include "lib/progress.wgsl"
#include "models/curvature/dynamic-mesh/state.wgsl"

var<uniform> clock: Clock;
var<storage, read_write> activeList: List;
var<storage, read_write> rate: f32;
var<storage, read> phases: array<Phase>;

// A sub-step lasts this over the largest `rate` of the active nodes. By Gershgorin's theorem the diffusion is stable up
// to 2 over that rate.
const COURANT = 0.9;

// Makes the list that relist.wgsl has built the active one, and sets `rate` to the inverse of the next sub-step.
fn swapLists(item: u32) {
  band.stamp++;
  activeList = listOf(atomicExchange(&band.listed, 0));
  rate = bitcast<f32>(atomicExchange(&band.rate, 0)) / COURANT;
}

// This takes a damped Newton step, towards the forcing under which the conserved sum neither drifts nor stays off.
fn adjustMultiplier(item: u32) {
  let change = atomicExchange(&band.change, 0);
  let excess = atomicAdd(&band.excess, change) + change;
  // This is the derivative of the change by the forcing. It undoes the scale minDensity / 4 of advance.wgsl.
  let slope = 4 * f32(atomicExchange(&band.response, 0)) / law.minDensity * law.forcingFactor * clock.dt;
  if (slope > 0) {
    // A correction cancels 0.7 of the latest drift, and 0.2 of the error that has built up.
    let correction = (0.7 * f32(change) + 0.2 * f32(excess)) / slope;
    band.multiplier = clamp(band.multiplier - correction, -law.maxForcing, law.maxForcing);
  }
}

// With no layer left, any one node tells whether the region fills the box.
fn markFullBox(item: u32) {
  if (activeList.count == 0 && phases[law.nodeCount / 2].current < 0) {
    markPresent();
    markConverged();
  }
}
