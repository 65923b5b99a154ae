// The region on one side of a level, where there are values.
struct Cut {
  level: f32,
  side: f32,
  slope: f32, // of the field, roughly, in a cell
}

var<uniform> cut: Cut;
var<storage, read> result: array<f32>;
var<storage, read> coverage: array<f32>;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> mask: array<f32>;

// Cuts a node on the way to the number of those with a value.
fn term(index: u32) -> vec4f {
  let known = coverage[index];
  levelSet[index] = max(cut.side * (cut.level - result[index]) / cut.slope, -4 * log(max(known, 0.1)));
  mask[index] = f32(known >= 1);
  return vec4f(mask[index], 0, 0, 0);
}
