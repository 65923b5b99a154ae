// A tube is all that lies within a radius of a chain of points. With one point it is a ball.
#include "ops/solids/form.wgsl"

struct Joint {
  place: vec3f,
  radius: f32,
}

var<storage, read> joints: array<Joint>;

fn distancesAt(place: vec3f) -> vec3f {
  var shortest = distance(place, joints[0].place);
  for (var joint = 1u; joint < arrayLength(&joints); joint++) {
    let offset = place - joints[joint - 1].place;
    let chord = joints[joint].place - joints[joint - 1].place;
    shortest = min(shortest, length(offset - chord * saturate(dot(offset, chord) / max(dot(chord, chord), 1e-30))));
  }
  return vec3f(shortest - joints[0].radius, ENDLESS, ENDLESS);
}
