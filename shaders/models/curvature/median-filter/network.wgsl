// One step of the filter on the functions of many phases. Each cell deals with the four that come nearest to it.
#include "models/curvature/median-filter/median.wgsl"
#include "models/curvature/median-filter/plateau.wgsl"

struct Reach {
  cells: vec2f,
}

var<uniform> reach: Reach;
var<storage, read> tensions: array<f32>;
var<storage, read_write> filtered: array<f32>;

// The four phases' levels at each point, in order round the rings.
var<private> samples: array<vec4f, 4 * QUADS>;

const FAR = 1e30;

fn leastOf(values: vec4f) -> f32 {
  return min(min(values.x, values.y), min(values.z, values.w));
}

// 1 for the first of the least, and 0 for the others.
fn leaderOf(values: vec4f) -> vec4f {
  let bits = dot(vec4u(values == vec4f(leastOf(values))), vec4u(1, 2, 4, 8));
  return vec4f(vec4u(firstTrailingBit(bits)) == vec4u(0, 1, 2, 3));
}

// A place that no phase fills is plateau.count.
fn nearestPhases(cell: vec3i) -> vec4u {
  var phases = vec4u(plateau.count);
  var nearest = vec4f(FAR);
  for (var phase = 0u; phase < plateau.count; phase++) {
    var least = FAR;
    for (var probe = 0; probe < 9; probe++) {
      let offset = vec3i(vec3f(reach.cells * vec2f(vec2i(probe % 3, probe / 3) - 1), 0));
      least = min(least, levelSet[phase * cellCount() + indexOf(foldIntoGrid(cell + offset))]);
    }
    let replaced = (leaderOf(-nearest) > vec4f(0)) & (nearest > vec4f(least));
    phases = select(phases, vec4u(phase), replaced);
    nearest = select(nearest, vec4f(least), replaced);
  }
  return phases;
}

// The mass that each phase gets, if `own` has what is below a level and the rest goes to the nearest other.
fn massesAt(own: vec4f, level: f32) -> vec4f {
  var masses = vec4f(0);
  for (var point = 0u; point < 4 * QUADS; point++) {
    let start = samples[point];
    let end = samples[select(point, min(point + 4, 4 * QUADS - 1), ARCS)];
    let first = leaderOf(start + FAR * own);
    let second = leaderOf(end + FAR * own);
    let handover = saturate(dot(start, second - first) / max(1e-15, dot(start - end, second - first)));
    let rise = dot(end - start, own);
    let kept = saturate((level - min(dot(start, own), dot(end, own))) / max(abs(rise), 1e-15));
    let toFirst = select(min(handover, 1 - kept), max(0, handover - kept), rise > 0);
    masses += massOf(point / 4) * (kept * own + toFirst * first + (1 - kept - toFirst) * second);
  }
  return masses;
}

// The least level at which the phase is the cheapest.
fn levelOfPhase(own: vec4f, costs: mat4x4f, absent: vec4f, bracket: vec2f) -> f32 {
  var ends = bracket;
  for (var halving = 0; halving < HALVINGS; halving++) {
    let middle = (ends.x + ends.y) / 2;
    let prices = costs * massesAt(own, middle) + absent;
    ends = select(vec2f(middle, ends.y), vec2f(ends.x, middle), dot(prices, own) <= leastOf(prices + FAR * own));
  }
  return (ends.x + ends.y) / 2;
}

// Against one rival alone, the tensions drop out and the median is left.
fn hasSeveralRivals(own: vec4f) -> bool {
  var rivals = vec4f(0);
  for (var point = 0u; point < 4 * QUADS; point++) {
    rivals = max(rivals, leaderOf(samples[point] + FAR * own) * f32(dot(samples[point], own) > -plateau.height));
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
      samples[point][place] = sampleOf(held[place] * cellCount(), cell, offsets[point].xyz) + absent[place];
    }
  }
  for (var place = 0u; place < min(4, plateau.count); place++) {
    let own = vec4f(vec4u(place) == vec4u(0, 1, 2, 3));
    let bracket = takeSamples(held[place] * cellCount(), cell);
    var level = bracket.x;
    if (bracket.x < bracket.y && hasSeveralRivals(own)) {
      level = levelOfPhase(own, costs, absent, bracket);
    } else if (bracket.x < bracket.y) {
      level = medianWithin(bracket, 0, 0);
    }
    filtered[held[place] * cellCount() + indexOf(cell)] = snapped(level);
  }
}
