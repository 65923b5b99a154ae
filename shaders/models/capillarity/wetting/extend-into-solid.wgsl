// Continues the liquid a little way into the solid: the solid part of a cell is as wet as the open space near it.

var<storage, read> liquid: array<f32>;
var<storage, read> openFraction: array<f32>;
var<storage, read> blurredOpenFraction: array<f32>;
var<storage, read_write> extended: array<f32>; // On entry this is the blurred liquid.

fn extendLiquid(cell: u32) {
  let inSolid = (1 - openFraction[cell]) * extended[cell] / max(blurredOpenFraction[cell], 0.01);
  extended[cell] = saturate(liquid[cell] + inSolid);
}
