// Gives the smoother the scales that block-find-scales.wgsl has stored.
var<storage, read> scales: array<Row>;

fn smoothingScale(row: u32) -> Row {
  return scales[row];
}
