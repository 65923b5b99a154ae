// One pass of a box filter along an axis. Its weights are 1 out to `halfWidth` nodes, and `tail` one node further.
//
// Each line is cut into blocks as wide as the box, so that a window is a suffix of one block and a prefix of the next.
// The cost then does not depend on the width. A sliding sum would do that too, but it subtracts, and in f32 what it
// leaves behind a dense cluster would be divided by a tiny Q.

struct Box {
  length: i32, // This is the number of nodes in a line.
  stride: i32,
  blocksPerLine: i32,
  halfWidth: i32,
  tail: f32,
}

var<uniform> box: Box;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

// The line is zero beyond its ends.
fn valueOnLine(lineStart: i32, position: i32) -> vec2f {
  let value = source[lineStart + box.stride * clamp(position, 0, box.length - 1)];
  return select(vec2f(0), value, position >= 0 && position < box.length);
}

fn filterBlock(item: u32) {
  let width = 2 * box.halfWidth + 1;
  let block = i32(item) / box.stride;
  let lineStart = i32(item) % box.stride + block / box.blocksPerLine * box.stride * box.length;
  let first = block % box.blocksPerLine * width;
  let count = min(width, box.length - first);

  // The backward sweep stores the lower part of each window, with its tail.
  var suffix = vec2f(0);
  var next = valueOnLine(lineStart, first + box.halfWidth);
  for (var offset = width - 1; offset >= 0; offset--) {
    suffix += next;
    next = valueOnLine(lineStart, first + offset - box.halfWidth - 1);
    if (offset < count) {
      destination[lineStart + box.stride * (first + offset)] = suffix + box.tail * next;
    }
  }

  // The forward sweep adds the upper part, and normalises.
  let scale = 1 / (f32(width) + 2 * box.tail);
  var prefix = vec2f(0);
  for (var offset = 0; offset < count; offset++) {
    next = valueOnLine(lineStart, first + offset + box.halfWidth + 1);
    let node = lineStart + box.stride * (first + offset);
    destination[node] = scale * (destination[node] + prefix + box.tail * next);
    prefix += next;
  }
}
