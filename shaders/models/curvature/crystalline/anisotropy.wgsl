// The Wulff shape: a ball if ROUND, and else a polygon, which in 3D is the base of a prism from z = -1 to 1. CORNERS has
// its corners anticlockwise, and NORMALS the normal of the side after each, over that side's distance from the origin.

// The support function of the Wulff shape is the surface energy σ.
fn supportFunction(normal: vec2f) -> f32 {
  var largest = 0.0;
  @unroll for (var side = 0; side < SIDES; side++) {
    largest = max(largest, dot(normal, vec2f(CORNERS[2 * side], CORNERS[2 * side + 1])));
  }
  return largest;
}

// The gauge is the factor by which the polygon must be scaled to reach a point.
fn gauge(point: vec2f) -> f32 {
  var largest = 0.0;
  @unroll for (var side = 0; side < SIDES; side++) {
    largest = max(largest, dot(point, vec2f(NORMALS[2 * side], NORMALS[2 * side + 1])));
  }
  return largest;
}

// Gives the nearest point on the polygon's boundary.
fn nearestOnRim(point: vec2f) -> vec2f {
  var nearest = vec2f(0);
  var minExcess = 3e38;
  @unroll for (var side = 0; side < SIDES; side++) {
    const start = vec2f(CORNERS[2 * side], CORNERS[2 * side + 1]);
    const edge = vec2f(CORNERS[(2 * side + 2) % (2 * SIDES)], CORNERS[(2 * side + 3) % (2 * SIDES)]) - start;
    let foot = start + edge * saturate(dot(point - start, edge / dot(edge, edge)));
    // This is the square of the distance, less that of the point, which keeps its digits far from the polygon.
    let excess = dot(foot, foot - 2 * point);
    nearest = select(nearest, foot, excess < minExcess);
    minExcess = min(minExcess, excess);
  }
  return nearest;
}

// Gives the nearest point of the Wulff shape.
fn projectOnWulffShape(point: vec3f) -> vec3f {
  if (ROUND) {
    return point / max(1, length(point));
  }
  if (CUBIC) {
    return clamp(point, vec3f(-1), vec3f(1));
  }
  return vec3f(select(nearestOnRim(point.xy), point.xy, gauge(point.xy) <= 1), clamp(point.z, -1, 1));
}
