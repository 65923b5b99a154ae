// The spline at any points, which may first be moved on to its level surface.
#include "models/fields/particle-surface/spline.wgsl"

struct Reading {
  place: vec3f,
  jet: Jet,
  curvatures: vec2f,
}

struct Projection {
  steps: u32,
  reach: f32,
}

var<uniform> projection: Projection;
var<storage, read> places: array<vec3f>;
var<storage, read_write> readings: array<Reading>;

fn readPoint(index: u32) {
  var place = places[index];
  for (var step = 0u; step < projection.steps; step++) {
    place = towardsLevel(place, projection.reach);
  }
  let jet = jetAt(place);
  readings[index] = Reading(place, jet, curvaturesOf(jet));
}
