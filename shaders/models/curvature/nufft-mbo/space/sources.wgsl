// Makes a quadrature rule on the surface the sources of the NUFFT. A source's strength is one complex number, so the
// weighted normal N takes two transforms: `acrossZ` holds Nx + i Ny, and `alongZ` holds Nz.
#include "models/curvature/nufft-mbo/space/triangle.wgsl"

struct Box {
  middle: vec3f,
}

var<uniform> box: Box;
var<storage, read> triangles: array<Triangle>;
var<storage, read_write> positions: array<vec2f>; // They are laid out as shaders/ops/nufft/points.wgsl says.
var<storage, read_write> acrossZ: array<vec2f>;
var<storage, read_write> alongZ: array<vec2f>;

fn sourcesOfTriangle(item: u32) {
  let samples = samplesOf(triangles[item]);
  @unroll for (var k = 0; k < 3; k++) {
    let source = 3 * item + k;
    @unroll for (var axis = 0; axis < 3; axis++) {
      positions[3 * source + axis] = vec2f(box.middle[axis], samples[k].point[axis]);
    }
    acrossZ[source] = samples[k].normal.xy;
    alongZ[source] = vec2f(samples[k].normal.z, 0);
  }
}

// These sum to the enclosed volume, which is the one mode that the surface's transform does not give.
fn term(source: u32) -> vec4f {
  let point = vec3f(positions[3 * source].y, positions[3 * source + 1].y, positions[3 * source + 2].y);
  return vec4f(dot(point, vec3f(acrossZ[source], alongZ[source].x)) / 3, 0, 0, 0);
}
