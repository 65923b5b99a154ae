// The level set, which is positive in the material: its shares, its sensitivities, and its update.
#include "models/structures/isogeometric-topopt/stiffness.wgsl"
#include "models/structures/optimisation/optimality-criteria.wgsl"
#include "lib/simplices.wgsl"

struct Rule {
  range: vec2f, // of the coefficients
  spread: f32,
  size: f32, // of a span
}

var<uniform> rule: Rule;
var<uniform> usualPrice: f32;
var<storage, read> displacements: array<vec2f>;
var<storage, read> tileLimits: array<vec2f>;
var<storage, read_write> design: array<f32>;
var<storage, read_write> trials: array<vec2f>; // coefficients, and their derivatives by the level
var<storage, read_write> cornerLevels: array<vec2f>; // the same at the corners of the spans
var<storage, read_write> foundModuli: array<f32>;
var<storage, read_write> pointGains: array<vec2f>;
var<storage, read_write> gains: array<vec2f>;
var<storage, read_write> levelScores: array<f32>;
var<storage, read_write> tileShares: array<f32>;
var<storage, read_write> tileRelaxations: array<f32>;

const WEAK = 1e-4;
const DAMPING = 0.3;
const MOVE = 0.05;

fn keepControl(control: u32) {
  trials[control] = vec2f(design[control], 0);
}

// A product cannot change a sign, so it acts on the coefficient's place in its range.
fn tryControl(control: u32) {
  let width = rule.range.y - rule.range.x;
  let y = (design[control] - rule.range.x) / width;
  let gain = gains[control];
  let ratio = gain.x / max(usualPrice * gain.y, 1e-30);
  let limit = select(0, MOVE, gain.y > 0);
  trials[control] = width * byCriteria(y, ratio, DAMPING, max((1 - limit) * y, 1e-4), min((1 + limit) * y, 1)) + vec2f(rule.range.x, 0);
}

fn takeControl(control: u32) {
  design[control] = trials[control].x;
}

fn findCorner(index: u32) {
  cornerLevels[index] = blendAt(spans.tiles * placeAmong(i32(index), spans.cells.x + 1));
}

// The share of a span after the level has changed by so much.
fn shareOfSpan(span: u32, change: f32) -> f32 {
  let above = u32(spans.cells.x + 1);
  let first = span + span / (above - 1);
  let rim = mat4x2f(cornerLevels[first], cornerLevels[first + 1], cornerLevels[first + above + 1], cornerLevels[first + above]);
  return clamp(shareOfSquare(vec2f(-1, -change) * rim), spanLimits[span].x, spanLimits[span].y);
}

// The sharp volume, and its derivative by the level.
fn term(span: u32) -> vec4f {
  const CHANGE = 1e-4;
  return spanLimits[span].z * vec4f(shareOfSpan(span, 0), (shareOfSpan(span, CHANGE) - shareOfSpan(span, -CHANGE)) / (2 * CHANGE), 0, 0);
}

fn realiseSpan(span: u32) {
  foundModuli[span] = mix(WEAK, 1, shareOfSpan(span, 0));
}

// The energy is that of the span's own modulus. With the full one, the void would seem to work hardest.
fn weighPoint(item: u32) {
  let span = i32(item) / LOCALS;
  let first = placeAmong(span, spans.cells.x);
  var value = 0.0;
  var gradient = mat2x2f();
  for (var local = 0; local < LOCALS; local++) {
    let control = controlIndex(first + placeAmong(local, SIDE));
    let sample = sampleOf(span, i32(item) % LOCALS, local);
    let moved = displacements[control] - displacements[controlIndex(first)];
    value += sample.value * design[control];
    gradient += mat2x2f(moved * sample.gradient.x, moved * sample.gradient.y);
  }
  let strain = vec3f(gradient[0].x, gradient[1].y, gradient[0].y + gradient[1].x);
  let energy = lame.lambda * (strain.x + strain.y) * (strain.x + strain.y) + lame.mu * dot(strain * strain, vec3f(2, 2, 1));
  // The long tails of this delta are what opens new holes.
  let delta = (spanLimits[span].y - spanLimits[span].x) * rule.spread / (value * value + rule.spread * rule.spread);
  pointGains[item] = vec2f(delta * spanModuli[span] * energy + select(pointGains[item].x, 0, FIRST), delta);
}

fn gatherGain(index: u32) {
  let control = placeAmong(i32(index), controlCounts().x);
  var total = vec2f(0);
  for (var local = 0; local < LOCALS; local++) {
    let around = control - placeAmong(local, SIDE);
    for (var point = 0; point < LOCALS && isSpan(around); point++) {
      let sample = sampleOf(spanIndex(around), point, local);
      total += sample.volume * sample.value * pointGains[spanIndex(around) * LOCALS + point];
    }
  }
  gains[index] = total;
}

fn tileCounts() -> vec2i {
  return spans.cells * spans.tiles;
}

// From 0 to 1, without what lies where there is no room, and with what is kept.
fn scoreCorner(index: u32) {
  var limit = vec2f(0);
  for (var k = 0; k < 4; k++) {
    limit += tileLimits[dot(clamp(cornerAt(index) - placeAmong(k, 2), vec2i(0), tileCounts() - 1), vec2i(1, tileCounts().x))] / 4;
  }
  let bounds = select(0.375 + limit / 4, vec2f(0, 1), vec2((limit.x < 0.001), (limit.y > 0.999)));
  levelScores[index] = clamp(0.5 + blendAt(cornerAt(index)).x / (8 * rule.size), bounds.x, bounds.y);
}

fn realiseTile(tile: u32) {
  let above = u32(tileCounts().x + 1);
  let first = tile + tile / (above - 1);
  let rim = vec4f(levelScores[first], levelScores[first + 1], levelScores[first + above + 1], levelScores[first + above]);
  tileShares[tile] = clamp(shareOfSquare(0.5 - rim), tileLimits[tile].x, tileLimits[tile].y);
  tileRelaxations[tile] = tileShares[tile];
}
