var<storage, read> scales: array<Row>;

fn smoothingScale(row: u32) -> Row {
  return scales[row];
}
