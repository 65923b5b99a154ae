// Finds the solid's volume fraction s as the scheme has it, for the field `solid`.
var<storage, read> openFraction: array<f32>;
var<storage, read_write> solidFraction: array<f32>;

fn findSolidFraction(cell: u32) {
  solidFraction[cell] = 1 - openFraction[cell];
}
