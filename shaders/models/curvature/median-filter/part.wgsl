// One of the functions in an array, less a level.
struct Part {
  first: u32,
  level: f32,
}

var<uniform> part: Part;
var<storage, read> whole: array<f32>;
var<storage, read_write> taken: array<f32>;

fn takeCell(index: u32) {
  taken[index] = whole[part.first + index] - part.level;
}
