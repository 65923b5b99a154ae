// Fills the fields that can be shown and exported, in the scene's units.
#include "ops/elastic/elements.wgsl"
#include "models/structures/analysis/response.wgsl"

// Each member is what 1 of the solver's units stands for.
struct Units {
  stress: f32,
  displacement: f32,
}

struct Component {
  direction: vec3f,
}

var<uniform> units: Units;
var<uniform> component: Component;
var<storage, read> responses: array<ElementResponse>;
var<storage, read> stressFactors: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> displacements: array<Row>;
var<storage, read_write> values: array<f32>;

// An element that is not all material takes the stress of the material round it, so that the edge of a part shows its
// real stress, and not that stress diluted by void.
fn showStress(index: u32) {
  var stress = 0.0;
  var material = 0.0;
  for (var k = 0; k < NEIGHBOURS; k++) {
    let other = elementIndex(elementAt(index) + vec3i(k % 3, k / 3 % 3, k / 9) - 1);
    stress += stressFactors[other] * responses[other].stress;
    material += fractions[other];
  }
  values[index] = units.stress * select(stress / max(material, 0.1), responses[index].stress, fractions[index] > 0.99);
}

fn showDisplacementMagnitude(node: u32) {
  values[node] = units.displacement * length(toSpace(displacements[node]));
}

fn showDisplacementComponent(node: u32) {
  values[node] = units.displacement * dot(toSpace(displacements[node]), component.direction);
}
