fn inside(point: vec3f, t: f32) -> f32 {
  return length(point) - 1;
}
