// Paints a drawn shape on a field, or erases it from one. `ink` holds the shape, in the same form as `painted`: as
// volume fractions, or as a level set that is negative inside.
#include "lib/coat.wgsl"

struct Pen {
  dilation: f32, // The shape is grown by this many cells.
}

struct Attribute {
  value: f32,
}

var<uniform> pen: Pen;
var<uniform> carried: Attribute;
var<storage, read> ink: array<f32>;
var<storage, read_write> painted: array<f32>;
var<storage, read_write> coats: array<Coat>;

fn addFraction(cell: u32) {
  painted[cell] = max(painted[cell], ink[cell]);
}

fn eraseFraction(cell: u32) {
  painted[cell] = min(painted[cell], 1 - ink[cell]);
}

fn roundFraction(cell: u32) {
  painted[cell] = f32(painted[cell] >= 0.5);
}

fn addLevelSet(cell: u32) {
  painted[cell] = min(painted[cell], ink[cell] - pen.dilation);
}

fn eraseLevelSet(cell: u32) {
  painted[cell] = max(painted[cell], -ink[cell]);
}

// The visible parts of shapes do not overlap, so their fractions add. A sum that is 1 but for rounding is made 1.
fn addCoat(cell: u32) {
  let coverage = coats[cell].coverage + ink[cell];
  coats[cell] = Coat(select(coverage, 1, coverage > 0.9999), coats[cell].weightedValue + ink[cell] * carried.value);
}
