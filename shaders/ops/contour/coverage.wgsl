// By Green's theorem, the tent-filtered region at cell (i, j) is minus the integral of S(y - j) dS(x - i) round its
// boundary, with S the spline step. Each piece of boundary adds its steps from one row to the next, in fixed point so
// that they cancel exactly, and a sum up each column finishes the job. Rows run from -1 to two past the last.
#include "lib/grid.wgsl"
#include "lib/panel.wgsl"
#include "lib/ramp.wgsl"

struct ToCells {
  scale: vec2f,
  offset: vec2f,
}

var<uniform> toCells: ToCells;
var<storage, read> panels: array<Panel>;
var<storage, read_write> steps: array<i32>;
var<storage, read_write> atomicSteps: array<atomic<i32>>; // the same memory
var<storage, read_write> fractions: array<f32>;

// This is 1 in fixed point.
const ONE = 16777216.0;
const PIECES_PER_CELL = 4;

// This is the step response of the filter. If SHARP, the filter is the cell itself and not the tent.
fn filtered(distance: f32) -> f32 {
  return select(ramp(distance), saturate(0.5 + distance), SHARP);
}

fn clearStep(index: u32) {
  steps[index] = 0;
}

fn stepIndex(column: i32, row: i32) -> i32 {
  return (row + 1) * grid.cells.x + column;
}

fn inCells(point: vec2f) -> vec2f {
  return clamp(point * toCells.scale + toCells.offset, vec2f(-0.5), vec2f(grid.cells.xy) - 0.5);
}

fn addPiece(start: vec2f, end: vec2f) {
  let height = (start.y + end.y) / 2;
  let row = i32(floor(height));
  let t = height - floor(height);
  let leftmost = floor(min(start.x, end.x));
  for (var column = leftmost; column < leftmost + 3; column += 1) {
    let width = i32(ONE * filtered(end.x - column)) - i32(ONE * filtered(start.x - column));
    let below = i32(round(f32(width) * filtered(-t)));
    let above = i32(round(f32(width) * filtered(t - 1)));
    let folded = foldIntoGrid(vec3i(i32(column), 0, 0)).x;
    if (width != 0) {
      atomicAdd(&atomicSteps[stepIndex(folded, row)], below);
      atomicAdd(&atomicSteps[stepIndex(folded, row + 1)], width - below - above);
      atomicAdd(&atomicSteps[stepIndex(folded, row + 2)], above);
    }
  }
}

fn addPanel(item: u32) {
  let panel = panels[item];
  let extent = (abs(panel.end - panel.start) + 4 * abs(bulgeOf(panel))) * toCells.scale;
  let pieces = clamp(ceil(PIECES_PER_CELL * max(extent.x, extent.y)), 1, 4096);
  var start = inCells(panel.start);
  for (var piece = 1.0; piece <= pieces; piece += 1) {
    let end = inCells(select(pointOn(panel, piece / pieces), panel.end, piece == pieces));
    addPiece(start, end);
    start = end;
  }
}

// What the filter spills over the bottom and the top is folded back in. A value within rounding of 0 or 1 is set to that.
fn sumColumn(item: u32) {
  let column = i32(item);
  let rows = grid.cells.y;
  let underneath = steps[stepIndex(column, -1)];
  let overhead = -steps[stepIndex(column, rows + 1)];
  var total = underneath;
  for (var row = 0; row < rows; row++) {
    total += steps[stepIndex(column, row)];
    let fromBelow = select(0, underneath, row == foldIntoGrid(vec3i(0, -1, 0)).y);
    let fromAbove = select(0, overhead, row == foldIntoGrid(vec3i(0, rows, 0)).y);
    let fraction = saturate(f32(total + fromBelow + fromAbove) / ONE);
    fractions[row * grid.cells.x + column] = select(fraction, round(fraction), abs(fraction - round(fraction)) < 1e-5);
  }
}
