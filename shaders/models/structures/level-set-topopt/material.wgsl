// Turns the level set into material. An element's solid fraction is found exactly, on the triangles or tetrahedra that
// join its sides to its centre. That is continuous in the level set, so nothing pins the boundary.
#include "lib/simplices.wgsl"
#include "ops/elastic/elements.wgsl"
#include "models/structures/problem/element-bounds.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read> elementBounds: array<ElementBounds>;
var<storage, read_write> indicator: array<f32>;
var<storage, read_write> nodalIndicator: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> stressFactors: array<f32>;

// Gives the level set at the corners of an element's face, in order round it. The face is normal to the axis.
fn faceCorners(element: vec3i, axis: u32, side: i32) -> vec4f {
  let first = element + side * unitStep(axis);
  let along = unitStep((axis + 1) % 3);
  let across = unitStep((axis + 2) % 3);
  return vec4f(
    levelSet[indexOf(first)],
    levelSet[indexOf(first + along)],
    levelSet[indexOf(first + along + across)],
    levelSet[indexOf(first + across)],
  );
}

// `centre` is the level set at the element's centre.
fn solidFraction(element: vec3i, centre: f32) -> f32 {
  if (DIMENSIONS == 2) {
    return fractionOfSquare(faceCorners(element, 2, 0));
  }
  // Each of the 6 faces has 4 tetrahedra, from an edge to the centres of the face and of the element.
  var total = 0.0;
  for (var face = 0u; face < 6; face++) {
    let corners = faceCorners(element, face / 2, i32(face % 2));
    @unroll for (var k = 0; k < 4; k++) {
      total += fractionOfTetrahedron(vec4f(corners[k], corners[(k + 1) % 4], dot(corners, vec4f(0.25)), centre)) / 24;
    }
  }
  return total;
}

fn interpolateMaterial(index: u32) {
  let element = elementAt(index);
  let bounds = elementBounds[index];
  // This is the mean over the bottom and the top face, which in 2D are the same one.
  let centre = dot(faceCorners(element, 2, 0) + faceCorners(element, 2, DIMENSIONS - 2), vec4f(0.125));
  fractions[index] = clamp(solidFraction(element, centre), bounds.minFraction, bounds.maxFraction);
  indicator[index] = clamp(0.5 - centre / 4, bounds.minFraction, bounds.maxFraction);
  let background = VOID_MODULUS + ERSATZ_MODULUS * bounds.maxFraction;
  moduli[index] = background + (1 - ERSATZ_MODULUS - VOID_MODULUS) * fractions[index];
  stressFactors[index] = moduli[index];
}

// Scales the level set to run from 0 to 1, and clips it to the design domain.
fn findNodalIndicator(node: u32) {
  var inDomain = 0.0;
  for (var corner = 0u; corner < CORNERS; corner++) {
    inDomain += elementBounds[elementIndex(cellAt(node) - cornerOffset(corner))].maxFraction / CORNERS;
  }
  // This is 1/2 + (inDomain - 1/2) / 4, which crosses 1/2 at the outline of the design domain.
  let ofDomain = select(0.375 + inDomain / 4, 1, inDomain > 0.999);
  nodalIndicator[node] = saturate(min(0.5 - levelSet[node] / 8, ofDomain));
}
