// The shape sensitivity g is the fall of the objective per unit volume of added material. It is found on the elements,
// and smoothed on to the nodes with the solid fractions as weights, which extends it from the solid into the void.
#include "ops/elastic/elements.wgsl"
#include "models/structures/analysis/response.wgsl"

struct SolidSample {
  weighted: f32, // This is g times the weight.
  weight: f32,
}

var<storage, read> responses: array<ElementResponse>;
var<storage, read> fractions: array<f32>;
var<storage, read> moduli: array<f32>;
var<storage, read> volumes: array<f32>;
var<storage, read_write> samples: array<SolidSample>;
var<storage, read_write> sensitivities: array<f32>;

fn storeSample(index: u32, ofElement: f32) {
  samples[index] = SolidSample(fractions[index] * (ofElement / volumes[index]), fractions[index]);
}

fn complianceSensitivity(index: u32) {
  storeSample(index, responses[index].energy);
}

// This is the continuum shape derivative, -(G_e / E + w.K0 u), with the element's term G_e of the stress integral,
// its modulus E and the adjoint w.
fn stressSensitivity(index: u32) {
  let response = responses[index];
  storeSample(index, -(response.stressIntegral / moduli[index] + response.adjointProduct));
}

// The mean of a node's elements, and then one pass of [1 2 1] / 4 along each axis, make the stencil [1 3 3 1] / 8.
fn smoothOntoNode(node: u32) {
  var total = SolidSample();
  for (var number = 0u; number < CORNERS * CORNERS; number++) {
    // Two bits of the number give the place along each axis, in the block of 4 elements a side round the node.
    let place = vec3i((vec3u(number) >> vec3u(0, 2, 4)) & vec3u(3));
    let element = cellAt(node) + select(vec3i(0), place - 2, isAxis());
    let byAxis = select(vec3f(1), select(vec3f(0.375), vec3f(0.125), place % 3 == vec3i(0)), isAxis());
    let stencil = f32(isElement(element)) * byAxis.x * byAxis.y * byAxis.z;
    let sample = samples[elementIndex(element)];
    total.weighted += stencil * sample.weighted;
    total.weight += stencil * sample.weight;
  }
  sensitivities[node] = total.weighted / (total.weight + 1e-6);
}
