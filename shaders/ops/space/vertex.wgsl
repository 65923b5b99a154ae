struct Vertex {
  place: vec3f, // in cells, from the lowest corner of the grid
  normal: u32,
}

// A normal has ten bits for each axis. With eight, a highlight shows facets.
fn packNormal(direction: vec3f) -> u32 {
  let unit = direction / max(length(direction), 1e-20);
  return dot(vec3u(round(511 * unit + 511)), vec3u(1, 1 << 10, 1 << 20));
}

fn unpackNormal(word: u32) -> vec3f {
  return vec3f((vec3u(word) >> vec3u(0, 10, 20)) & vec3u(1023)) / 511 - 1;
}
