// From filtered densities to material, and the slopes back through that.
#include "lib/threshold.wgsl"
#include "models/structures/optimisation/formulation.wgsl"

struct Law {
  sharpness: f32,
  penalty: f32,
  stressPenalty: f32,
}

var<uniform> law: Law;
var<uniform> level: Threshold; // eta of the projection
var<storage, read> limits: array<vec4f>; // what is kept, the room, the volume, and H 1
var<storage, read> sums: array<f32>; // H x
var<storage, read_write> scores: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> relaxations: array<f32>;
var<storage, read_write> rawSlopes: array<vec2f>;

fn filteredAt(index: u32) -> f32 {
  return saturate(sums[index] / limits[index].w);
}

// The density, and its derivatives by the filtered one and by eta.
fn densityAt(index: u32) -> vec3f {
  if (!PROJECTS) {
    return vec3f(filteredAt(index), 1, 0);
  }
  let tangents = tanh(clamp(law.sharpness * (vec3f(filteredAt(index), 0, 1) - level.value), vec3f(-15), vec3f(15)));
  let rates = law.sharpness * (1 - tangents * tangents);
  let span = tangents.z - tangents.y;
  let density = (tangents.x - tangents.y) / span;
  return vec3f(saturate(density), rates.x / span, (mix(rates.y, rates.z, density) - rates.x) / span);
}

// The volume after the projection, its derivative by eta, and the volume before.
fn term(index: u32) -> vec4f {
  let limit = limits[index];
  let volumes = (limit.y - limit.x) * limit.z * vec3f(densityAt(index).xz, filteredAt(index));
  return select(vec4f(volumes.xy, 0, 0), vec4f(volumes.z, 0, 0, 0), BEFORE);
}

// The stress has no floor, or the void would buckle.
fn realiseCell(index: u32) {
  let density = densityAt(index).x;
  let limit = limits[index];
  let raised = pow(vec2f(max(density, 1e-5)), vec2f(law.penalty, law.stressPenalty));
  fractions[index] = mix(limit.x, limit.y, density);
  scores[index] = mix(limit.x, limit.y, filteredAt(index));
  moduli[index] = mix(VOID, 1, mix(limit.x, limit.y, raised.x));
  relaxations[index] = mix(limit.x, limit.y, raised.y);
}

// For a unit of H x.
fn findSlope(index: u32) {
  let density = densityAt(index);
  let limit = limits[index];
  let powers = vec2f(law.penalty, law.stressPenalty);
  let rates = powers * pow(vec2f(max(density.x, 1e-5)), powers - 1);
  rawSlopes[index] = (limit.y - limit.x) * density.y / limit.w * slopesAt(index, vec4f(limit.z, (1 - VOID) * rates.x, 0, rates.y));
}

// What is kept or void stays as it is.
fn holdCell(index: u32) {
  rawSlopes[index] *= f32(limits[index].y > limits[index].x);
}
