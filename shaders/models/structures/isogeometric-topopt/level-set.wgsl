// Turns the level set, which is positive in the material, into the volume fractions of the spans and of the tiles. It
// works on trial coefficients, so that the search for the Lagrange multiplier can use the same kernels.
#include "models/structures/isogeometric-topopt/spans.wgsl"
#include "lib/simplices.wgsl"

// A value of the level set at the trial multiplier.
struct TrialValue {
  value: f32,
  derivative: f32, // This is taken with respect to the threshold that stands for the multiplier.
}

var<storage, read> tileBounds: array<ElementBounds>;
var<storage, read_write> coefficients: array<f32>;
var<storage, read_write> trials: array<TrialValue>; // `controlValues` is bound to this too.
var<storage, read_write> cornerValues: array<TrialValue>; // These lie at the corners of the spans.
var<storage, read_write> writableModuli: array<f32>;
var<storage, read_write> indicator: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> stressFactors: array<f32>;

const ERSATZ_MODULUS = 1e-4;

// Makes the trial coefficients those of the design itself.
fn resetTrial(control: u32) {
  trials[control] = TrialValue(coefficients[control], 0);
}

fn evaluateAtCorner(index: u32) {
  let both = evaluateNurbs(spans.tilesPerSpan * columnAndRow(i32(index), spans.cells.x + 1));
  cornerValues[index] = TrialValue(both[0], both[1]);
}

// Gives the indices of a cell's corners, in order round it, on a grid that is so many cells wide.
fn cornersOfCell(cell: u32, width: i32) -> vec4u {
  let above = u32(width + 1);
  let first = cell + cell / u32(width);
  return vec4u(first, first + 1, first + above + 1, first + above);
}

fn cornerColumn(index: u32) -> vec2f {
  return vec2f(cornerValues[index].value, cornerValues[index].derivative);
}

// Gives the solid fraction of a span, to first order after the multiplier's threshold has changed by so much.
fn spanFraction(span: u32, change: f32) -> f32 {
  let at = cornersOfCell(span, spans.cells.x);
  let corners = mat4x2f(cornerColumn(at[0]), cornerColumn(at[1]), cornerColumn(at[2]), cornerColumn(at[3]));
  // At each corner this is -(value + change derivative).
  let negativeInside = vec2f(-1, -change) * corners;
  return clamp(fractionOfSquare(negativeInside), spanBounds[span].minFraction, spanBounds[span].maxFraction);
}

// These sum to the volume within the sharp boundary, and to its derivative by central differences.
fn term(span: u32) -> vec4f {
  const CHANGE = 1e-4;
  let derivative = (spanFraction(span, CHANGE) - spanFraction(span, -CHANGE)) / (2 * CHANGE);
  return spanBounds[span].volume * vec4f(spanFraction(span, 0), derivative, 0, 0);
}

fn setSpanModulus(span: u32) {
  writableModuli[span] = mix(ERSATZ_MODULUS, 1, spanFraction(span, 0));
}

// Scales the level set at a corner of the tiles to run from 0 to 1. It is clipped to the design domain, and joined with
// the passive solid.
fn findIndicator(index: u32) {
  let corner = tileCornerAt(index);
  var inPassive = 0.0;
  var inDomain = 0.0;
  for (var k = 0; k < 4; k++) {
    let tile = clamp(corner - columnAndRow(k, 2), vec2i(0), tileCounts() - 1);
    let bounds = tileBounds[tile.y * tileCounts().x + tile.x];
    inPassive += bounds.minFraction / 4;
    inDomain += bounds.maxFraction / 4;
  }
  // Each bound is 1/2 + (fraction - 1/2) / 4, which crosses 1/2 at the outline of its region.
  let lower = select(0.375 + inPassive / 4, 0, inPassive < 0.001);
  let upper = select(0.375 + inDomain / 4, 1, inDomain > 0.999);
  indicator[index] = clamp(0.5 + evaluateNurbs(corner)[0] / (8 * spans.size), lower, upper);
}

fn findTileFraction(tile: u32) {
  let at = cornersOfCell(tile, tileCounts().x);
  let corners = vec4f(indicator[at[0]], indicator[at[1]], indicator[at[2]], indicator[at[3]]);
  fractions[tile] = clamp(fractionOfSquare(0.5 - corners), tileBounds[tile].minFraction, tileBounds[tile].maxFraction);
  stressFactors[tile] = fractions[tile];
}
