// Barnes's analysis on a grid of nodes: P and Q are the sums of the weighted residuals and of the weights.
#include "lib/grid.wgsl"

struct Sample {
  fraction: vec3f, // of the way across its cell
  node: u32, // the cell's lowest
  value: f32,
  weight: f32,
  residual: f32,
}

struct Stage {
  corner: u32,
  coverage: f32, // Q times this is the coverage, in the least that counts
  isFirst: u32,
}

var<uniform> stage: Stage;
var<storage, read> starts: array<u32>; // of the samples of each cell that has any
var<storage, read_write> samples: array<Sample>;
var<storage, read_write> sums: array<vec2f>;
var<storage, read_write> analysed: array<vec2f>; // the field and the coverage

fn offsetOf(corner: u32) -> vec3i {
  return vec3i((vec3u(corner) >> vec3u(0, 1, 2)) & vec3u(1));
}

fn shareOf(sample: Sample, corner: u32) -> f32 {
  let fractions = select(1 - sample.fraction, sample.fraction, offsetOf(corner) > vec3i(0));
  return fractions.x * fractions.y * fractions.z;
}

fn clearNode(index: u32) {
  sums[index] = vec2f(0);
}

// No two cells have the same node at the same corner, so one pass for each corner needs no atomics.
fn injectCell(cell: u32) {
  var total = vec2f(0);
  for (var index = starts[cell]; index < starts[cell + 1]; index++) {
    let sample = samples[index];
    total += sample.weight * shareOf(sample, stage.corner) * vec2f(sample.residual, 1);
  }
  sums[samples[starts[cell]].node + indexOf(offsetOf(stage.corner))] += total;
}

// The first stage's mask is that of the result. A correction adds nothing where its own is.
fn divideNode(index: u32) {
  let sum = sums[index];
  let coverage = sum.y * stage.coverage;
  let quotient = select(0, sum.x / sum.y, coverage >= select(1, 1e-20, stage.isFirst != 0));
  analysed[index] = select(analysed[index] + vec2f(quotient, 0), vec2f(quotient, coverage), stage.isFirst != 0);
}

fn analysedAt(sample: Sample) -> vec2f {
  var total = vec2f(0);
  for (var corner = 0u; corner < 1u << DIMENSIONS; corner++) {
    total += shareOf(sample, corner) * analysed[sample.node + indexOf(offsetOf(corner))];
  }
  return total;
}

fn restartSample(index: u32) {
  samples[index].residual = samples[index].value;
}

// Finds a sample's residual on the way to their weighted squares.
fn term(index: u32) -> vec4f {
  let sample = samples[index];
  let residual = sample.value - analysedAt(sample).x;
  samples[index].residual = residual;
  return sample.weight * vec4f(residual * residual, 1, 0, 0);
}
