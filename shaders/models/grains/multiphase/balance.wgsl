// Newton's method for the pressures that give every phase its volume. Raising p_i moves its wall with j out by
// p_i dt / sigma_ij, so the Jacobian is the graph Laplacian of the walls' lengths. It is small, and one thread solves
// it.
#include "models/grains/multiphase/pressure.wgsl"
#include "models/grains/multiphase/tally.wgsl"
#include "models/grains/multiphase/tensions.wgsl"

struct Balance {
  count: u32,
  implied: u32, // the largest phase, which has what the others leave
  tau: f32, // dt / h^2
  rounds: u32,
  softness: f32, // the cells that a phase gives up for a unit of pressure
}

struct Search {
  running: u32,
  rounds: u32,
  missed: f32, // the largest error, in cells, with which a step has ended
}

var<uniform> balance: Balance;
var<storage, read_write> search: Search;
var<storage, read_write> system: array<f32>; // its lower half

// Across a flat wall, f (1 - f) sums to 7/30 of a cell.
const LENGTH_PER_CONTACT = 30.0 / 7 / CONTACT_UNIT;

fn entry(row: u32, column: u32) -> u32 {
  return row * CONTACTS + column;
}

fn isSolvedFor(label: u32) -> bool {
  return (label != balance.implied) & (bubbles[label].wanted > 0);
}

// All goals move by one share of their way, which keeps their sum. No wall has to move faster than the heat can lead
// it.
fn beginSearch(item: u32) {
  var share = 1.0;
  for (var i = 0u; i < balance.count; i++) {
    let most = 0.25 * sqrt(balance.tau) * pow(max(bubbles[i].goal, 1e-9), 1 - 1.0 / DIMENSIONS);
    let way = abs(bubbles[i].wanted - bubbles[i].goal);
    share = min(share, select(1, most / max(way, 1e-9), way > most));
  }
  for (var i = 0u; i < balance.count; i++) {
    bubbles[i].goal = select(mix(bubbles[i].goal, bubbles[i].wanted, share), bubbles[i].wanted, share == 1);
  }
  search.running = 1;
  search.rounds = 0;
}

// Takes the tallies and clears them. Returns the largest error that is beyond what f32 and the stored shares resolve.
fn assemble() -> f32 {
  for (var i = 0u; i < balance.count; i++) {
    system[entry(i, i)] = 1e-3 + balance.softness / balance.tau;
    for (var j = 0u; j < i; j++) {
      let length = LENGTH_PER_CONTACT * f32(atomicExchange(&contacts[entry(i, j)], 0));
      let give = length / tensionOf(i, j);
      system[entry(i, j)] = select(0, -give, isSolvedFor(i) & isSolvedFor(j));
      system[entry(i, i)] += give;
      system[entry(j, j)] += give;
    }
  }
  var worst = 0.0;
  for (var i = 0u; i < balance.count; i++) {
    let yielded = balance.softness * bubbles[i].pressure;
    let error = select(0, bubbles[i].goal - yielded - volumeOf(i), isSolvedFor(i));
    let tolerance = max(0.004, max(1e-6 * bubbles[i].goal, 2e-5 * system[entry(i, i)]));
    worst = max(worst, select(0, abs(error), abs(error) > tolerance));
    bubbles[i].change = error;
    clearTally(i);
  }
  return worst;
}

// Symmetric elimination, which skips the many pairs that do not touch.
fn solve() {
  for (var k = 0u; k < balance.count; k++) {
    system[entry(k, k)] = max(system[entry(k, k)], 1e-3);
    for (var i = k + 1; i < balance.count; i++) {
      let factor = system[entry(i, k)] / system[entry(k, k)];
      for (var j = k + 1; j <= select(i, 0, factor == 0); j++) {
        system[entry(i, j)] -= factor * system[entry(j, k)];
      }
      bubbles[i].change -= factor * bubbles[k].change;
    }
  }
  for (var left = balance.count; left > 0; left--) {
    let k = left - 1;
    var rest = bubbles[k].change;
    for (var i = left; i < balance.count; i++) {
      rest -= system[entry(i, k)] * bubbles[i].change;
    }
    bubbles[k].change = rest / system[entry(k, k)];
  }
}

fn improvePressures(item: u32) {
  if (search.running == 0) {
    return;
  }
  let error = assemble();
  search.rounds++;
  if (error == 0 || search.rounds == balance.rounds) {
    search.missed = max(search.missed, error);
    search.running = 0;
    return;
  }
  solve();
  // A change is p dt, and the ramp is only a cell wide.
  var largest = 1.0;
  for (var i = 0u; i < balance.count; i++) {
    for (var j = 0u; j < i; j++) {
      largest = max(largest, abs(bubbles[i].change - bubbles[j].change) / max(tensionOf(i, j), 1e-9));
    }
  }
  for (var i = 0u; i < balance.count; i++) {
    bubbles[i].pressure += bubbles[i].change / (largest * balance.tau);
  }
}
