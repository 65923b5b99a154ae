// Multiplies a vector by a lower triangular matrix of blocks, or by its transpose.

var<storage, read> triangle: array<Block>; // The blocks are stored row by row.
var<storage, read> source: array<Row>;
var<storage, read_write> destination: array<Row>;

fn timesTriangle(row: u32) {
  var total = Row(0);
  for (var column = 0u; column <= row; column++) {
    total += triangle[row * (row + 1) / 2 + column] * source[column];
  }
  destination[row] = total;
}

fn timesTranspose(column: u32) {
  var total = Row(0);
  for (var row = column; row < launchItems.count; row++) {
    total += source[row] * triangle[row * (row + 1) / 2 + column];
  }
  destination[column] = total;
}
