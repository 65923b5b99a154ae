// The level below which half of a kernel's mass lies, by bisection.
#include "models/curvature/median-filter/kernel.wgsl"

// Over each arc the function runs from `lows` to 1 / `steepnesses` above that. A point is an arc of no length.
var<private> lows: array<vec4f, QUADS>;
var<private> steepnesses: array<vec4f, QUADS>;

// Takes the samples, and returns the least and the greatest.
fn takeSamples(first: u32, cell: vec3i) -> vec2f {
  var least = vec4f(3e38);
  var greatest = vec4f(-3e38);
  var ahead = vec4f(0);
  for (var quad = i32(QUADS) - 1; quad >= 0; quad--) {
    let here = quadOf(first, cell, u32(quad));
    lows[quad] = select(here, min(here, ahead), ARCS);
    steepnesses[quad] = 1 / max(select(vec4f(0), abs(here - ahead), ARCS), vec4f(1e-15));
    least = min(least, here);
    greatest = max(greatest, here);
    ahead = here;
  }
  return vec2f(min(min(least.x, least.y), min(least.z, least.w)), max(max(greatest.x, greatest.y), max(greatest.z, greatest.w)));
}

fn massBelow(level: f32) -> f32 {
  var mass = vec4f(0);
  @unroll for (var quad = 0; quad < QUADS; quad++) {
    mass += MASSES[quad] * saturate((level - lows[quad]) * steepnesses[quad]);
  }
  return dot(mass, vec4f(1));
}

// Solves mass = half + fidelity (original - level) / 2 within a bracket.
fn levelOfMass(half: f32, bracket: vec2f, fidelity: f32, original: f32) -> f32 {
  var ends = bracket;
  for (var halving = 0; halving < HALVINGS; halving++) {
    let middle = (ends.x + ends.y) / 2;
    ends = select(vec2f(middle, ends.y), vec2f(ends.x, middle), massBelow(middle) >= half + fidelity * (original - middle) / 2);
  }
  return (ends.x + ends.y) / 2;
}

// Among points, one half may be reached by a whole range of levels. Its middle is then taken.
fn medianWithin(bracket: vec2f, fidelity: f32, original: f32) -> f32 {
  const ends = 2 - i32(ARCS);
  var sum = 0.0;
  for (var end = 0; end < ends; end++) {
    sum += levelOfMass(0.5 + 1e-5 * f32(2 * end + 1 - ends), bracket, fidelity, original);
  }
  return sum / f32(ends);
}
