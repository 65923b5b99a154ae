// Copies one of the functions out of their array, less an offset.
struct Choice {
  first: u32, // The function starts at this index.
  offset: f32,
}

var<uniform> choice: Choice;
var<storage, read> functions: array<f32>;
var<storage, read_write> extracted: array<f32>;

fn extractCell(index: u32) {
  extracted[index] = functions[choice.first + index] - choice.offset;
}
