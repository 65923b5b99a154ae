fn shiftAt(place: vec3f) -> vec3f {
  return vec3f(0);
}
