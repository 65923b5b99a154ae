// All that is within a radius of a chain of points. With one point it is a ball.
var<storage, read> joints: array<vec4f>; // a place, and the radius

fn distancesAt(place: vec3f) -> vec3f {
  var least = distance(place, joints[0].xyz);
  for (var joint = 1u; joint < arrayLength(&joints); joint++) {
    let offset = place - joints[joint - 1].xyz;
    let chord = joints[joint].xyz - joints[joint - 1].xyz;
    least = min(least, length(offset - chord * saturate(dot(offset, chord) / max(dot(chord, chord), 1e-30))));
  }
  return vec3f(least - joints[0].w, ENDLESS, ENDLESS);
}
