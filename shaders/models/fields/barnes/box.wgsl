// A box filter of ones out to `half` and `tail` one further. Its window is the end of one block of that width and the
// start of the next, so nothing is ever subtracted, and the cost does not depend on the width.

struct Box {
  length: i32, // of a line
  stride: i32,
  blocks: i32, // in a line
  half: i32,
  tail: f32,
}

var<uniform> box: Box;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn valueOn(line: i32, place: i32) -> vec2f {
  return select(vec2f(0), source[line + box.stride * clamp(place, 0, box.length - 1)], place >= 0 && place < box.length);
}

fn filterBlock(item: u32) {
  let width = 2 * box.half + 1;
  let across = i32(item) % box.stride;
  let rest = i32(item) / box.stride;
  let line = across + rest / box.blocks * box.stride * box.length;
  let first = rest % box.blocks * width;
  let count = min(width, box.length - first);
  let scale = 1 / (f32(width) + 2 * box.tail);
  var total = vec2f(0);
  var next = valueOn(line, first + box.half);
  for (var k = width - 1; k >= 0; k--) {
    total += next;
    next = valueOn(line, first + k - box.half - 1);
    if (k < count) {
      destination[line + box.stride * (first + k)] = total + box.tail * next;
    }
  }
  total = vec2f(0);
  for (var k = 0; k < count; k++) {
    next = valueOn(line, first + k + box.half + 1);
    let at = line + box.stride * (first + k);
    destination[at] = scale * (destination[at] + total + box.tail * next);
    total += next;
  }
}
