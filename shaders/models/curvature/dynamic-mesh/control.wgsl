#include "lib/clock.wgsl"
#include "lib/list.wgsl"
#include "lib/progress.wgsl"
#include "models/curvature/dynamic-mesh/state.wgsl"

var<uniform> clock: Clock;
var<storage, read_write> activeList: List;
var<storage, read_write> rate: f32;
var<storage, read> phases: array<vec2f>;

// The share of the longest stable step that is taken.
const COURANT = 0.9;

fn swapLists(item: u32) {
  band.stamp++;
  activeList = listOf(atomicExchange(&band.listed, 0));
  rate = bitcast<f32>(atomicExchange(&band.rate, 0)) / COURANT;
}

// A damped step of Newton's method, towards the forcing under which the sum neither drifts nor is off.
fn adjustMultiplier(item: u32) {
  let change = atomicExchange(&band.change, 0);
  let excess = atomicAdd(&band.excess, change) + change;
  let slope = 4 * f32(atomicExchange(&band.response, 0)) / law.finest * law.push * clock.dt;
  if (slope > 0) {
    band.multiplier = clamp(band.multiplier - (0.7 * f32(change) + 0.2 * f32(excess)) / slope, -law.strongest, law.strongest);
  }
}

// With no layer left, the box is all one thing.
fn surveyBox(item: u32) {
  if (activeList.count == 0 && phases[law.nodes / 2].x < 0) {
    markPresent();
    markConverged();
  }
}
