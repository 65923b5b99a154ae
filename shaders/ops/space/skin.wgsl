// These kernels write the vertices of a body. Its normals are those of the cubic B-spline of its softened fractions.
#include "lib/list.wgsl"
#include "lib/spline.wgsl"
#include "ops/space/vertex.wgsl"
#include "ops/surface/cubes.wgsl"

var<uniform> triangleList: List;
var<storage, read> softened: array<f32>;
var<storage, read_write> vertices: array<Vertex>;
var<storage, read_write> drawArguments: vec4u;

fn gradientAt(place: vec3f) -> vec3f {
  let first = vec3i(floor(place - 0.5)) - 1;
  let t = fract(place - 0.5);
  var indices: array<vec3i, 4>;
  @unroll for (var k = 0; k < 4; k++) {
    indices[k] = foldIntoGrid(first + k) * vec3i(1, grid.cells.x, grid.cells.x * grid.cells.y);
  }
  var gradient = vec3f(0);
  for (var z = 0; z < 4; z++) {
    var rows: mat4x4f;
    @unroll for (var y = 0; y < 4; y++) {
      @unroll for (var x = 0; x < 4; x++) {
        rows[y][x] = softened[indices[z].z + indices[y].y + indices[x].x];
      }
    }
    let alongX = splineWeights(t.x) * rows;
    let inLayer = vec2f(dot(splineSlopes(t.x) * rows, splineWeights(t.y)), dot(alongX, splineSlopes(t.y)));
    gradient += vec3f(splineWeights(t.z)[z] * inLayer, splineSlopes(t.z)[z] * dot(alongX, splineWeights(t.y)));
  }
  return gradient / grid.spacing;
}

fn skinTriangle(item: u32) {
  let triangle = listedTriangle(item);
  let cube = lowestNode(triangle.cube);
  let capNormal = vec3f(cube == grid.cells) - vec3f(cube == vec3i(-RIMS));
  var places: array<vec3f, 3>;
  for (var corner = 0u; corner < 3; corner++) {
    places[corner] = crossingOf(edgeOf(triangle, corner)) + vec3f(grid.cells / 2) + 0.5;
  }
  for (var corner = 0u; corner < 3; corner++) {
    var normal = cross(grid.spacing * (places[1] - places[0]), grid.spacing * (places[2] - places[0]));
    if (!FACETED) {
      normal = -gradientAt(places[corner]);
    }
    vertices[3 * item + corner] = Vertex(places[corner], packNormal(select(normal, capNormal, any(capNormal != vec3f(0)))));
  }
}

fn countVertices(item: u32) {
  drawArguments = vec4u(3 * triangleList.count, 1, 0, 0);
}
