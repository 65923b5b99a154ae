// Takes one step of the filter on the functions of many phases. Each cell deals with the four that come nearest to it.
// A vec4f has a lane for each of those four. `own` is 1 in the lane of the phase that is being filtered and 0 in the
// others, so dot(values, own) picks that phase's value, and adding FAR * own leaves it out of a minimum.
#include "models/curvature/median-filter/median.wgsl"
#include "models/curvature/median-filter/plateau.wgsl"

struct Probes {
  reach: vec2f, // A cell looks this many cells along each axis for the phases near it.
}

var<uniform> probes: Probes;
var<storage, read> tensions: array<f32>;
var<storage, read_write> filtered: array<f32>;

// This holds the four phases' values at each point, in order round the rings.
var<private> samples: array<vec4f, 4 * QUADS>;

const FAR = 1e30;

fn minOf(values: vec4f) -> f32 {
  return min(min(values.x, values.y), min(values.z, values.w));
}

// Gives 1 for the first of the smallest values, and 0 for the others.
fn argMin(values: vec4f) -> vec4f {
  let bits = dot(vec4u(values == vec4f(minOf(values))), vec4u(1, 2, 4, 8));
  return vec4f(vec4u(firstTrailingBit(bits)) == vec4u(0, 1, 2, 3));
}

// Gives the four phases whose functions are lowest near a cell. A place that no phase fills holds plateau.count.
fn nearestPhases(cell: vec3i) -> vec4u {
  var phases = vec4u(plateau.count);
  var nearest = vec4f(FAR);
  for (var phase = 0u; phase < plateau.count; phase++) {
    var smallest = FAR;
    for (var probe = 0; probe < 9; probe++) {
      let offset = vec3i(vec3f(probes.reach * vec2f(vec2i(probe % 3, probe / 3) - 1), 0));
      smallest = min(smallest, levelSet[phase * cellCount() + indexOf(foldIntoGrid(cell + offset))]);
    }
    let replaced = (argMin(-nearest) > vec4f(0)) & (nearest > vec4f(smallest));
    phases = select(phases, vec4u(phase), replaced);
    nearest = select(nearest, vec4f(smallest), replaced);
  }
  return phases;
}

// Gives the mass that each phase gets, if `own` has what is below a value and the rest goes to the nearest other.
// Along each arc the functions are linear. The lowest other phase is `first` at the arc's start and `second` at its end,
// and they cross at the fraction `handover` of the arc. `own` keeps the fraction `kept`, at the end where it is lower.
fn massesAt(own: vec4f, value: f32) -> vec4f {
  var masses = vec4f(0);
  for (var point = 0u; point < 4 * QUADS; point++) {
    let start = samples[point];
    let end = samples[select(point, min(point + 4, 4 * QUADS - 1), ARCS)];
    let first = argMin(start + FAR * own);
    let second = argMin(end + FAR * own);
    let handover = saturate(dot(start, second - first) / max(1e-15, dot(start - end, second - first)));
    let rise = dot(end - start, own);
    let kept = saturate((value - min(dot(start, own), dot(end, own))) / max(abs(rise), 1e-15));
    let toFirst = select(min(handover, 1 - kept), max(0, handover - kept), rise > 0);
    masses += massOf(point / 4) * (kept * own + toFirst * first + (1 - kept - toFirst) * second);
  }
  return masses;
}

// Finds the smallest value at which the phase `own` is the cheapest, by bisection. A phase's cost is the sum of its
// tensions with the others times their masses. `absent` is huge in a lane that holds no phase, and 0 elsewhere.
fn valueOfPhase(own: vec4f, costs: mat4x4f, absent: vec4f, bracket: Bracket) -> f32 {
  var ends = bracket;
  for (var halving = 0; halving < HALVINGS; halving++) {
    let middle = middleOf(ends);
    let totalCosts = costs * massesAt(own, middle) + absent;
    ends = halved(ends, dot(totalCosts, own) <= minOf(totalCosts + FAR * own));
  }
  return middleOf(ends);
}

// Against one rival alone, the tensions drop out and the median is left.
fn hasSeveralRivals(own: vec4f) -> bool {
  var rivals = vec4f(0);
  for (var point = 0u; point < 4 * QUADS; point++) {
    rivals = max(rivals, argMin(samples[point] + FAR * own) * f32(dot(samples[point], own) > -plateau.height));
  }
  return dot(rivals, vec4f(1)) > 1;
}

fn filterCell(item: u32) {
  let cell = listedCell(item);
  if (!isInGrid(cell)) {
    return;
  }
  for (var phase = 0u; phase < plateau.count; phase++) {
    filtered[phase * cellCount() + indexOf(cell)] = levelSet[phase * cellCount() + indexOf(cell)];
  }
  let phases = nearestPhases(cell);
  let absent = select(vec4f(0), vec4f(1e20), phases == vec4u(plateau.count));
  let held = min(phases, vec4u(plateau.count - 1));
  var costs: mat4x4f;
  for (var place = 0; place < 4; place++) {
    let row = held[place] * plateau.count + held;
    costs[place] = vec4f(tensions[row.x], tensions[row.y], tensions[row.z], tensions[row.w]);
    for (var point = 0u; point < 4 * QUADS; point++) {
      samples[point][place] = sampleOf(held[place] * cellCount(), cell, points[point].offset) + absent[place];
    }
  }
  for (var place = 0u; place < min(4, plateau.count); place++) {
    let own = vec4f(vec4u(place) == vec4u(0, 1, 2, 3));
    let bracket = takeSamples(held[place] * cellCount(), cell);
    var value = bracket.low;
    if (bracket.low < bracket.high && hasSeveralRivals(own)) {
      value = valueOfPhase(own, costs, absent, bracket);
    } else if (bracket.low < bracket.high) {
      value = medianWithin(bracket, 0, 0);
    }
    filtered[held[place] * cellCount() + indexOf(cell)] = snapped(value);
  }
}
