// A phase advances at the speed that it has against the nearest other phase.
#include "lib/grid.wgsl"
#include "models/shared/rank.wgsl"

var<storage, read> ranks: array<Rank>;
var<storage, read> speeds: array<f32>; // This is the phase's own row of the matrix F.

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return speeds[nearestOtherPhase(ranks[indexOf(cell)])];
}

fn velocityAt(cell: vec3i, t: f32) -> vec3f {
  return vec3f(0);
}
