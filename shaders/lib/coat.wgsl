// A coat is what the shapes of one role leave in a cell when each carries a number, such as a contact angle.
struct Coat {
  coverage: f32, // This fraction of the cell is covered by the shapes.
  weightedValue: f32, // This is the sum over the shapes of their fraction times their number.
}
