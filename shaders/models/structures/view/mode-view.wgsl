// Picks one buckling mode to show, sways it, and finds its strain energy.
#include "models/structures/buckling/modes.wgsl"

struct Selection {
  column: u32,
  amplitude: f32,
}

// This has the layout of `Peaks`, so that a picture can scale a mode as it scales a displacement.
struct ModePeaks {
  energy: f32,
  displacement: f32,
}

var<uniform> selection: Selection;
var<uniform> modePeaks: ModePeaks;
var<storage, read_write> shownMode: array<Row>;
var<storage, read_write> swayedMode: array<Row>;
var<storage, read_write> energies: array<f32>;

fn pickMode(node: u32) {
  shownMode[node] = selection.amplitude * modes[startOfMode(selection.column) + node];
}

fn swayMode(node: u32) {
  swayedMode[node] = selection.amplitude * shownMode[node];
}

// Stores an element's energy, and gives the terms whose maxima are the `ModePeaks`. The motion of void does not count.
fn term(index: u32) -> vec4f {
  let element = elementAt(index);
  var mode: Corners;
  var displacement = 0.0;
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    mode[corner] = shownMode[nodeIndex(element + cornerOffset(corner))];
    displacement = max(displacement, length(mode[corner]));
  }
  let energy = stressFactors[index] * integrateMode(shapeOf(element), mode).energy;
  energies[index] = energy;
  return vec4f(energy, select(0, displacement, stressFactors[index] > 0.01), 0, 0);
}

fn normaliseEnergy(index: u32) {
  energies[index] /= max(modePeaks.energy, 1e-30);
}
