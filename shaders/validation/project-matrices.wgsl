// This kernel lets a check project given 3 by 3 matrices on to the nearest rotation and the nearest reflection.
#include "models/curvature/matrix-mbo/nearest.wgsl"

var<storage, read> given: array<mat3x3f>;
var<storage, read_write> projected: array<mat3x3f>;

fn projectGiven(item: u32) {
  let nearest = nearestTo(given[item]);
  projected[2 * item] = nearest.rotation;
  projected[2 * item + 1] = nearest.reflection;
}
