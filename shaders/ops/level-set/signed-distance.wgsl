// Each panel lowers the distance of the cells round it, and notes where it crosses their columns. The winding number up
// each column then gives the sign. Positive floats order as their bits do, so an integer minimum serves.
#include "lib/grid.wgsl"
#include "lib/panel.wgsl"

struct Tally {
  distanceBits: i32,
  windingChange: i32, // The winding number changes by this from the cell below.
}

struct AtomicTally {
  distanceBits: atomic<i32>,
  windingChange: atomic<i32>,
}

var<storage, read> panels: array<Panel>;
var<storage, read_write> tallies: array<Tally>;
var<storage, read_write> atomicTallies: array<AtomicTally>; // This is the same buffer as `tallies`.
var<storage, read_write> distances: array<f32>;

fn clearCell(index: u32) {
  tallies[index] = Tally(bitcast<i32>(f32(BAND_WIDTH)), 0);
}

fn isAlongSide(start: vec2f, end: vec2f) -> bool {
  let low = max(start, end) < vec2f(-0.499);
  let high = min(start, end) > vec2f(grid.cells.xy) - 0.501;
  return any(low | high);
}

fn noteCrossings(start: vec2f, end: vec2f) {
  let last = min(ceil(max(start.x, end.x)), f32(grid.cells.x));
  for (var x = max(0, ceil(min(start.x, end.x))); x < last; x += 1) {
    let row = max(0, i32(ceil(mix(start.y, end.y, (x - start.x) / (end.x - start.x)))));
    if (row < grid.cells.y) {
      atomicAdd(&atomicTallies[indexOf(vec3i(i32(x), row, 0))].windingChange, select(-1, 1, end.x > start.x));
    }
  }
}

fn addPanel(item: u32) {
  let start = panels[item].start + vec2f(grid.cells.xy / 2);
  let end = panels[item].end + vec2f(grid.cells.xy / 2);
  noteCrossings(start, end);
  if (isAlongSide(start, end)) {
    return;
  }
  let chord = (end - start) * grid.spacing.xy;
  let low = vec2i(ceil(min(start, end) - BAND_WIDTH / grid.spacing.xy));
  let high = vec2i(floor(max(start, end) + BAND_WIDTH / grid.spacing.xy));
  for (var y = low.y; y <= high.y; y++) {
    for (var x = low.x; x <= high.x; x++) {
      let offset = (vec2f(vec2i(x, y)) - start) * grid.spacing.xy;
      let along = saturate(dot(offset, chord) / max(dot(chord, chord), 1e-30));
      let distance = length(offset - along * chord);
      atomicMin(&atomicTallies[indexOf(foldIntoGrid(vec3i(x, y, 0)))].distanceBits, bitcast<i32>(distance));
    }
  }
}

fn signColumn(column: u32) {
  var winding = 0;
  for (var row = 0; row < grid.cells.y; row++) {
    let index = indexOf(vec3i(i32(column), row, 0));
    winding += tallies[index].windingChange;
    distances[index] = bitcast<f32>(tallies[index].distanceBits) * select(1.0, -1.0, winding > 0);
  }
}
