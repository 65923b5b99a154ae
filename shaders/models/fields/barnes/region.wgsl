// Makes the level set of the region on one side of a contour, in the course of the reduction that counts the nodes
// which have a value.

struct Contour {
  threshold: f32,
  side: f32, // This is 1 for the region above the threshold, and -1 for the region below.
  typicalGradient: f32, // The field changes by roughly this much across a cell.
}

var<uniform> contour: Contour;
var<storage, read> field: array<f32>;
var<storage, read> coverage: array<f32>;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> mask: array<f32>;

fn term(node: u32) -> vec4f {
  let contourLevelSet = contour.side * (contour.threshold - field[node]) / contour.typicalGradient;
  let coverageLevelSet = -4 * log(max(coverage[node], 0.1));
  levelSet[node] = max(contourLevelSet, coverageLevelSet);
  let isCovered = f32(coverage[node] >= 1);
  mask[node] = isCovered;
  return vec4f(isCovered, 0, 0, 0);
}
