// From filtered densities to material, and the derivatives of the objective and the volume back through that.
#include "models/structures/density-topopt/continuation.wgsl"
#include "models/structures/analysis/response.wgsl"

struct Law {
  penalty: f32,
  exponent: f32,
}

var<uniform> law: Law;
var<uniform> course: Course;
var<storage, read> limits: array<vec4f>; // what is kept, the room, the volume, and H 1
var<storage, read> sums: array<f32>; // H x
var<storage, read> responses: array<Response>;
var<storage, read_write> scores: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> relaxations: array<f32>;
var<storage, read_write> gains: array<vec2f>;

// The density, and its derivative by the filtered one.
fn densityAt(index: u32) -> vec2f {
  let filtered = saturate(sums[index] / limits[index].w);
  if (!PROJECTS) {
    return vec2f(filtered, 1);
  }
  let sharpness = select(course.solvedSharpness, course.sharpness, IS_NEXT);
  let here = tanh(sharpness * (filtered - 0.5));
  return vec2f(saturate(0.5 + here / (2 * tanh(sharpness / 2))), sharpness * (1 - here * here) / (2 * tanh(sharpness / 2)));
}

fn raised(density: f32, power: f32) -> f32 {
  return pow(max(density, 1e-9), power);
}

// The penalty is on the design alone, so an element that the part's own edge cuts keeps its share of stiffness.
fn realiseCell(index: u32) {
  let density = densityAt(index).x;
  let limit = limits[index];
  fractions[index] = mix(limit.x, limit.y, density);
  scores[index] = mix(limit.x, limit.y, saturate(sums[index] / limit.w));
  moduli[index] = mix(VOID, 1, mix(limit.x, limit.y, raised(density, law.penalty)));
  relaxations[index] = select(moduli[index], mix(limit.x, limit.y, raised(density, 0.5)), BY_STRESS);
}

// What the objective falls by and the volume rises by, for a unit of H x.
fn findGain(index: u32) {
  let density = densityAt(index);
  let limit = limits[index];
  let response = responses[index];
  let stiffening = (1 - VOID) * law.penalty * raised(density.x, law.penalty - 1);
  var gain = stiffening * response.energy;
  if (BY_STRESS) {
    let relaxation = max(1e-9, mix(limit.x, limit.y, raised(density.x, 0.5)));
    gain = -stiffening * response.coupling - law.exponent * response.power / relaxation * 0.5 * raised(density.x, -0.5);
  }
  gains[index] = (limit.y - limit.x) * density.y / limit.w * vec2f(gain, limit.z);
}
