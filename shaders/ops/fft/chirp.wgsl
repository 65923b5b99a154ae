// Multiplies every line by a table, for Bluestein's algorithm. The line is also cut short, or padded with zeros.
#include "lib/complex.wgsl"
#include "lib/lines.wgsl"

struct Resize {
  sourceLength: u32,
  destinationLength: u32,
  stride: u32,
}

var<uniform> resize: Resize;
var<storage, read> factors: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn multiplyLines(item: u32) {
  let place = placeOf(item, resize.destinationLength, resize.stride);
  var value = vec2f(0);
  if (place.along < resize.sourceLength) {
    let start = lineStart(place.line, resize.sourceLength, resize.stride);
    value = times(source[start + place.along * resize.stride], factors[place.along]);
  }
  destination[item] = value;
}
