// Copies the heat on the nodes into a field of its own.
#include "models/curvature/nufft-mbo/plane/heat.wgsl"

var<storage, read_write> sampled: array<f32>;

fn sampleNode(index: u32) {
  sampled[index] = heatOnNode(index);
}
