// Terms of the geometric mean of the gain along the boundary. A point load's gain dwarfs the rest, so the speed is
// measured against this, and not against the largest. The LOGARITHMS are floored by the plain sums.

var<uniform> plainSums: vec2f;
var<storage, read> levelSet: array<f32>;
var<storage, read> gains: array<f32>;
var<storage, read> nodeLimits: array<vec2f>;

fn term(row: u32) -> vec4f {
  let isFree = (levelSet[row] < nodeLimits[row].x - 1e-3) & (nodeLimits[row].y > 0);
  let weight = select(0, max(0, 1 - abs(levelSet[row])), isFree);
  let least = max(1e-30, 1e-3 * plainSums.y / max(plainSums.x, 1e-20));
  return weight * vec4f(1, select(abs(gains[row]), log(max(gains[row], least)), LOGARITHMS), 0, 0);
}
