// The solver keeps a potential in the first lane of a vec2f, and a field that is shown has one f32 for each cell.

var<storage, read> potentials: array<vec2f>;
var<storage, read_write> shown: array<f32>;

fn copyPotential(index: u32) {
  shown[index] = potentials[index].x;
}
