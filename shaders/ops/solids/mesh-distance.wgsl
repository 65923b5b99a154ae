// Each item is one triangle and a block of cells near it. A cell keeps the greatest nearness, REACH less the distance.
// That is never negative, so its bits are in the same order as its values.
struct Lattice {
  size: vec3i,
  spacing: vec3f,
}

var<uniform> lattice: Lattice;
var<storage, read> corners: array<f32>; // nine for each triangle, from the first cell
var<storage, read> blocks: array<i32>; // seven for each item: its triangle, its lowest cell, and the cell past its highest
var<storage, read_write> nearness: array<atomic<u32>>;

fn cornerAt(index: i32) -> vec3f {
  return vec3f(corners[3 * index], corners[3 * index + 1], corners[3 * index + 2]);
}

fn cellOfBlock(at: u32) -> vec3i {
  return vec3i(blocks[at], blocks[at + 1], blocks[at + 2]);
}

fn squaredToEdge(offset: vec3f, edge: vec3f) -> f32 {
  let across = offset - edge * saturate(dot(offset, edge) / max(dot(edge, edge), 1e-30));
  return dot(across, across);
}

fn squaredToTriangle(point: vec3f, a: vec3f, b: vec3f, c: vec3f, normal: vec3f) -> f32 {
  let sides = vec3f(
    dot(cross(b - a, point - a), normal),
    dot(cross(c - b, point - b), normal),
    dot(cross(a - c, point - c), normal),
  );
  let height = dot(point - a, normal);
  let toRim = min(squaredToEdge(point - a, b - a), min(squaredToEdge(point - b, c - b), squaredToEdge(point - c, a - c)));
  return select(toRim, height * height, all(sides > vec3f(0)));
}

fn measureBlock(item: u32) {
  let a = cornerAt(3 * blocks[7 * item]);
  let b = cornerAt(3 * blocks[7 * item] + 1);
  let c = cornerAt(3 * blocks[7 * item] + 2);
  let normal = cross(b - a, c - a) / max(length(cross(b - a, c - a)), 1e-20);
  let low = cellOfBlock(7 * item + 1);
  let high = cellOfBlock(7 * item + 4);
  for (var z = low.z; z < high.z; z++) {
    for (var y = low.y; y < high.y; y++) {
      for (var x = low.x; x < high.x; x++) {
        let distance = sqrt(squaredToTriangle(lattice.spacing * vec3f(vec3i(x, y, z)), a, b, c, normal));
        atomicMax(&nearness[(z * lattice.size.y + y) * lattice.size.x + x], bitcast<u32>(max(1e-20, REACH - distance)));
      }
    }
  }
}
