// A row of the assembled matrix has a coefficient for each node of the block round its own.
const ACROSS = 2 * DEGREE + 1;
const TAPS = ACROSS * ACROSS;

struct Tap {
  row: u32,
  coefficient: f32,
}
