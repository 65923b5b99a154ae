// Newton's method for the pressures that give every phase its volume. Raising p_i moves its wall with j out by
// p_i dt / sigma_ij, so the Jacobian is the graph Laplacian of the walls' lengths. It is small, so one thread
// solves the system.
#include "models/grains/multiphase/pressure.wgsl"
#include "models/grains/multiphase/tally.wgsl"
#include "models/grains/multiphase/tensions.wgsl"

struct Problem {
  count: u32, // This is the number of phases.
  largestPhase: u32, // This phase is not solved for, since it has whatever the others leave.
  dtInCells: f32, // This is dt / h².
  iterations: u32, // A step takes at most this many.
  softness: f32, // A phase gives up this many cells for a unit of pressure.
}

struct Newton {
  running: u32, // This must come first, since it is the gate of each iteration's passes.
  iterations: u32,
  maxError: f32, // No step has ended with a larger error of a volume than this, in cells.
}

var<uniform> problem: Problem;
var<storage, read_write> newton: Newton;
var<storage, read_write> jacobian: array<f32>; // It is symmetric, and only its lower half is used.

// Across a flat wall, f (1 - f) sums to 7/30 of a cell, so a wall's length follows from the sum of f_i f_j.
const LENGTH_PER_CONTACT = 30.0 / 7 / CONTACT_UNIT;

// The Jacobian and the contacts are both square arrays with CONTACTS rows.
fn entry(row: u32, column: u32) -> u32 {
  return row * CONTACTS + column;
}

fn isSolvedFor(label: u32) -> bool {
  return (label != problem.largestPhase) & (bubbles[label].finalTarget > 0);
}

// Moves every step's target the same fraction of the way to its final one, which keeps their sum. The fraction is small
// enough that no wall has to outrun the heat.
fn beginNewton(item: u32) {
  var fractionOfWay = 1.0;
  for (var i = 0u; i < problem.count; i++) {
    // The power of the volume stands for the size of the phase's wall, and sqrt(dt) for the reach of the heat.
    let maxChange = 0.25 * sqrt(problem.dtInCells) * pow(max(bubbles[i].stepTarget, 1e-9), 1 - 1.0 / DIMENSIONS);
    let remaining = abs(bubbles[i].finalTarget - bubbles[i].stepTarget);
    fractionOfWay = min(fractionOfWay, select(1, maxChange / max(remaining, 1e-9), remaining > maxChange));
  }
  for (var i = 0u; i < problem.count; i++) {
    bubbles[i].stepTarget = select(mix(bubbles[i].stepTarget, bubbles[i].finalTarget, fractionOfWay), bubbles[i].finalTarget, fractionOfWay == 1);
  }
  newton.running = 1;
  newton.iterations = 0;
}

// Makes the Jacobian and the residuals from the tallies, and clears those. Returns the largest residual that is beyond
// what f32 and the stored fractions resolve.
fn assemble() -> f32 {
  for (var i = 0u; i < problem.count; i++) {
    // The small constant keeps the matrix regular if a phase touches no other.
    jacobian[entry(i, i)] = 1e-3 + problem.softness / problem.dtInCells;
    for (var j = 0u; j < i; j++) {
      let wallLength = LENGTH_PER_CONTACT * f32(atomicExchange(&contacts[entry(i, j)], 0));
      let coupling = wallLength / tensionOf(i, j);
      jacobian[entry(i, j)] = select(0, -coupling, isSolvedFor(i) & isSolvedFor(j));
      jacobian[entry(i, i)] += coupling;
      jacobian[entry(j, j)] += coupling;
    }
  }
  var maxError = 0.0;
  for (var i = 0u; i < problem.count; i++) {
    let compression = problem.softness * bubbles[i].pressure;
    let error = select(0, bubbles[i].stepTarget - compression - volumeOf(i), isSolvedFor(i));
    // The tolerance is in cells. It grows with the volume, for f32, and with the walls, where fractions are rounded.
    let tolerance = max(0.004, max(1e-6 * bubbles[i].stepTarget, 2e-5 * jacobian[entry(i, i)]));
    maxError = max(maxError, select(0, abs(error), abs(error) > tolerance));
    bubbles[i].change = error;
    clearTally(i);
  }
  return maxError;
}

// Solves by symmetric Gaussian elimination, which skips the many pairs that do not touch.
fn solve() {
  for (var k = 0u; k < problem.count; k++) {
    jacobian[entry(k, k)] = max(jacobian[entry(k, k)], 1e-3);
    for (var i = k + 1; i < problem.count; i++) {
      let factor = jacobian[entry(i, k)] / jacobian[entry(k, k)];
      for (var j = k + 1; j <= select(i, 0, factor == 0); j++) {
        jacobian[entry(i, j)] -= factor * jacobian[entry(j, k)];
      }
      bubbles[i].change -= factor * bubbles[k].change;
    }
  }
  for (var left = problem.count; left > 0; left--) {
    let k = left - 1;
    var rest = bubbles[k].change;
    for (var i = left; i < problem.count; i++) {
      rest -= jacobian[entry(i, k)] * bubbles[i].change;
    }
    bubbles[k].change = rest / jacobian[entry(k, k)];
  }
}

fn takeNewtonStep(item: u32) {
  if (newton.running == 0) {
    return;
  }
  let error = assemble();
  newton.iterations++;
  if (error == 0 || newton.iterations == problem.iterations) {
    newton.maxError = max(newton.maxError, error);
    newton.running = 0;
    return;
  }
  solve();
  // A solved change is that of p dt / h, so a difference of two, over the tension, is how many cells their wall moves.
  // The ramp reaches only a cell from the wall, so the step is damped to move no wall further than that.
  var damping = 1.0;
  for (var i = 0u; i < problem.count; i++) {
    for (var j = 0u; j < i; j++) {
      damping = max(damping, abs(bubbles[i].change - bubbles[j].change) / max(tensionOf(i, j), 1e-9));
    }
  }
  for (var i = 0u; i < problem.count; i++) {
    bubbles[i].pressure += bubbles[i].change / (damping * problem.dtInCells);
  }
}
