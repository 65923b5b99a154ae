// Finds the scales of the l1 Jacobi smoother: for each unknown, 1 over the sum of the magnitudes in its row.
#include "ops/solve/offsets.wgsl"

var<storage, read_write> foundScales: array<Row>;

fn findScale(row: u32) {
  let node = cellAt(row);
  var rowNorms = Row(0);
  var number = 0;
  loop {
    let block = entry(node, offsetOfEntry(number));
    @unroll for (var column = 0; column < DIMENSIONS; column++) {
      rowNorms += abs(block[column]);
    }
    continuing {
      number++;
      break if number == NEIGHBOURS;
    }
  }
  foundScales[row] = select(Row(0), 1 / rowNorms, rowNorms > Row(1e-20));
}
