// A row of the assembled matrix has an entry for each node of the square block round its own node.
const BLOCK_SIDE = 2 * DEGREE + 1;
const ROW_LENGTH = BLOCK_SIDE * BLOCK_SIDE;

struct MatrixEntry {
  column: u32,
  value: f32,
}
