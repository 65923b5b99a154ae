// A curved triangle: the quadratic through its corners and the middles of its sides, in node spacings from the middle
// node. Triangles that meet give their common corners the same number.
struct Node {
  position: vec3f,
  number: u32,
}

struct Triangle {
  corners: array<Node, 3>,
  middles: array<vec3f, 3>, // Each is on the side from one corner to the next.
}

// A point of a quadrature rule, with the outward normal times the area that it stands for.
struct Sample {
  point: vec3f,
  normal: vec3f,
}

// Gives one point of the three-point rule of degree two: 2/3 of the way to the corner a, and 1/6 to each of the others.
fn sampleOf(a: vec3f, b: vec3f, c: vec3f, ab: vec3f, bc: vec3f, ca: vec3f) -> Sample {
  let middles = mat3x3f(ab - a, bc - a, ca - a);
  let point = a + (middles * vec3f(4, 1, 4) - (b - a) - (c - a)) / 9;
  let towardB = middles * vec3f(2, 2.0 / 3, -2.0 / 3) - (b - a) / 3;
  let towardC = middles * vec3f(-2.0 / 3, 2.0 / 3, 2) - (c - a) / 3;
  return Sample(point, cross(towardB, towardC) / 6);
}

fn samplesOf(triangle: Triangle) -> array<Sample, 3> {
  var samples: array<Sample, 3>;
  @unroll for (var k = 0; k < 3; k++) {
    const next = (k + 1) % 3;
    const last = (k + 2) % 3;
    let corners = mat3x3f(triangle.corners[k].position, triangle.corners[next].position, triangle.corners[last].position);
    let middles = triangle.middles;
    samples[k] = sampleOf(corners[0], corners[1], corners[2], middles[k], middles[next], middles[last]);
  }
  return samples;
}

struct TriangleMeasures {
  volume: f32, // This is the triangle's part of the enclosed volume, by the divergence theorem.
  area: f32,
}

fn volumeAndArea(triangle: Triangle) -> TriangleMeasures {
  let samples = samplesOf(triangle);
  var sums = vec2f(0);
  @unroll for (var k = 0; k < 3; k++) {
    let volume = dot(samples[k].point, samples[k].normal) / 3;
    let area = length(samples[k].normal);
    sums += vec2f(volume, area);
  }
  return TriangleMeasures(sums.x, sums.y);
}
