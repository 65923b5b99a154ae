// Adds drawn liquid to the part of each cell that the solid leaves open.

var<storage, read> ink: array<f32>;
var<storage, read> drawnSolid: array<f32>;
var<storage, read> openFraction: array<f32>;
var<storage, read_write> liquid: array<f32>;

// The ink and the drawn solid are seen through the same wide filter, so their ratio says how much of the open part is
// wet. The open fraction itself is seen through a sharper one.
fn pour(cell: u32) {
  let wetness = saturate(ink[cell] / max(1 - drawnSolid[cell], 1e-6));
  let open = openFraction[cell];
  liquid[cell] = min(open, max(liquid[cell], open * select(wetness, round(wetness), BINARY)));
}
