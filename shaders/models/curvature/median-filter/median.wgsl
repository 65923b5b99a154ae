// Finds the weighted median by bisection: the value below which half of the kernel's mass lies.
#include "models/curvature/median-filter/kernel.wgsl"

struct Bracket {
  low: f32,
  high: f32,
}

// Keeps the lower half of a bracket if the root lies in that, and else the upper half.
fn halved(bracket: Bracket, isInLowerHalf: bool) -> Bracket {
  let middle = middleOf(bracket);
  return Bracket(select(middle, bracket.low, isInLowerHalf), select(bracket.high, middle, isInLowerHalf));
}

fn middleOf(bracket: Bracket) -> f32 {
  return (bracket.low + bracket.high) / 2;
}

// Over each arc the function runs from `lows` to 1 / `inverseRises` above that. A point is an arc of no length.
var<private> lows: array<vec4f, QUADS>;
var<private> inverseRises: array<vec4f, QUADS>;

// Takes the samples, and returns their range.
fn takeSamples(first: u32, cell: vec3i) -> Bracket {
  var smallest = vec4f(3e38);
  var largest = vec4f(-3e38);
  var ahead = vec4f(0);
  for (var quad = i32(QUADS) - 1; quad >= 0; quad--) {
    let here = quadOf(first, cell, u32(quad));
    lows[quad] = select(here, min(here, ahead), ARCS);
    inverseRises[quad] = 1 / max(select(vec4f(0), abs(here - ahead), ARCS), vec4f(1e-15));
    smallest = min(smallest, here);
    largest = max(largest, here);
    ahead = here;
  }
  return Bracket(
    min(min(smallest.x, smallest.y), min(smallest.z, smallest.w)),
    max(max(largest.x, largest.y), max(largest.z, largest.w)),
  );
}

// Gives the mass of the kernel on which the sampled function is below a value.
fn massBelow(value: f32) -> f32 {
  var mass = vec4f(0);
  @unroll for (var quad = 0; quad < QUADS; quad++) {
    mass += MASSES[quad] * saturate((value - lows[quad]) * inverseRises[quad]);
  }
  return dot(mass, vec4f(1));
}

// Solves massBelow(value) = half + fidelity (original - value) / 2 within a bracket. Its left side rises with the value
// and its right side does not, so bisection finds the root.
fn valueOfMass(half: f32, bracket: Bracket, fidelity: f32, original: f32) -> f32 {
  var ends = bracket;
  for (var halving = 0; halving < HALVINGS; halving++) {
    let middle = middleOf(ends);
    ends = halved(ends, massBelow(middle) >= half + fidelity * (original - middle) / 2);
  }
  return middleOf(ends);
}

// Without arcs, `massBelow` is a staircase, and may equal 1/2 on a whole range of values. The two ends of that range are
// found as the roots for 1/2 - 1e-5 and 1/2 + 1e-5, and the median is their mean. With arcs, one root is enough.
fn medianWithin(bracket: Bracket, fidelity: f32, original: f32) -> f32 {
  const ends = 2 - i32(ARCS);
  var sum = 0.0;
  for (var end = 0; end < ends; end++) {
    sum += valueOfMass(0.5 + 1e-5 * f32(2 * end + 1 - ends), bracket, fidelity, original);
  }
  return sum / f32(ends);
}
