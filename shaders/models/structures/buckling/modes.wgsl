// What buckling modes make of each element. With phi.K phi = 1, mu = -phi.G phi changes by -phi.(dG + mu dK) phi.
#include "models/structures/analysis/adjoint.wgsl"

struct Showing {
  column: f32,
  share: f32,
}

var<uniform> showing: Showing;
var<uniform> modePeaks: vec2f; // of the energy and of the motion
var<storage, read> modes: array<Row>; // one after another
var<storage, read> modeWeights: array<vec2f>; // for each, its weight and its mu
var<storage, read> carried: array<f32>;
var<storage, read_write> shownMode: array<Row>;
var<storage, read_write> swayed: array<Row>;
var<storage, read_write> energies: array<f32>;

struct Bending {
  slopes: mat3x3f, // the integral of grad(phi)^T grad(phi), whose product with the stress is phi.G0 phi
  energy: f32, // phi.K0 phi
}

fn bendingOf(shape: Corners, moves: Corners) -> Bending {
  var total = Bending();
  for (var number = 0u; number < CORNERS; number++) {
    let point = gaussPoint(shape, number);
    let gradient = gradientAt(point, moves);
    let strain = (gradient + transpose(gradient)) * 0.5;
    total.slopes += point.volume * (transpose(gradient) * gradient);
    total.energy += point.volume * contract(stressOf(strain), strain);
  }
  return total;
}

fn startOfMode(column: u32) -> u32 {
  return column * u32(grid.cells.x * grid.cells.y * grid.cells.z);
}

// The weights are summed before the adjoint is solved, so all the modes need only one.
fn weighModes(index: u32) {
  let element = elementAt(index);
  let shape = shapeOf(element);
  var total = Bending();
  for (var column = 0u; modeWeights[column].x > 0; column++) {
    var moves: Corners;
    @unroll for (var corner = 0; corner < CORNERS; corner++) {
      moves[corner] = modes[startOfMode(column) + nodeIndex(element + cornerOffset(corner))];
    }
    let bending = bendingOf(shape, moves);
    let weight = modeWeights[column];
    total.slopes += weight.x * bending.slopes;
    total.energy += weight.x * weight.y * bending.energy;
  }
  byStress[index] = -carried[index] * total.slopes;
  partials[index] -= vec2f(total.energy, contract(centreStressOf(element), total.slopes));
}

fn pickRow(row: u32) {
  shownMode[row] = showing.share * modes[startOfMode(u32(showing.column)) + row];
}

fn swayRow(row: u32) {
  swayed[row] = showing.share * shownMode[row];
}

// Finds the energies of the mode that is shown, on the way to their peak and that of the material's motion.
fn term(index: u32) -> vec4f {
  let element = elementAt(index);
  var moves: Corners;
  var motion = 0.0;
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    moves[corner] = shownMode[nodeIndex(element + cornerOffset(corner))];
    motion = max(motion, length(moves[corner]));
  }
  let energy = carried[index] * bendingOf(shapeOf(element), moves).energy;
  energies[index] = energy;
  return vec4f(energy, select(0, motion, carried[index] > 0.01), 0, 0);
}

fn scaleEnergy(index: u32) {
  energies[index] /= max(modePeaks.x, 1e-30);
}
