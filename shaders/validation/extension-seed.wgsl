// The value to extend is the cosine of the angle from the x axis, about CENTRE.
fn seedValue(cell: vec3i) -> f32 {
  return normalize(vec3f(cell) - vec3f(CENTRE[0], CENTRE[1], CENTRE[2])).x;
}
