// Evaluates the spline at any points, which may first be projected on to its surface.
#include "models/fields/particle-surface/spline.wgsl"

struct PointValues {
  place: vec3f,
  evaluation: Evaluation,
  curvatures: Curvatures,
}

struct Newton {
  steps: u32,
  maxStep: f32,
}

var<uniform> newton: Newton;
var<storage, read> places: array<vec3f>;
var<storage, read_write> results: array<PointValues>;

fn evaluateAtPoint(index: u32) {
  var place = places[index];
  for (var step = 0u; step < newton.steps; step++) {
    place = newtonStep(place, newton.maxStep);
  }
  let evaluation = evaluateSpline(place);
  results[index] = PointValues(place, evaluation, curvaturesOf(evaluation));
}
