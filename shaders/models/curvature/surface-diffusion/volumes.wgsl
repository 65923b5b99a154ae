// Each body's volume, as whole numbers of WHOLE parts of a cell. Only changes are added up, so the sums are exact, and
// cost nothing inside the body.
#include "models/shared/cell-fraction.wgsl"
#include "ops/level-set/band.wgsl"

struct Account {
  excess: atomic<i32>, // over its target
  area: atomic<i32>, // in 256 parts of a cell
}

var<storage, read> owners: array<u32>;
var<storage, read_write> counted: array<i32>;
var<storage, read_write> accounts: array<Account>;
var<storage, read_write> shifts: array<f32>;
var<storage, read_write> shifted: array<f32>;

fn tallyNode(node: u32) {
  let share = i32(round(WHOLE * fractionOfLevelSet(cellAt(node), DISTANCE_SLOPES)));
  if (share != counted[node] || abs(levelSet[node]) < 1) {
    atomicAdd(&accounts[owners[node]].excess, share - counted[node]);
    atomicAdd(&accounts[owners[node]].area, i32(round(256 * rampSlope(levelSet[node]))));
    counted[node] = share;
  }
}

fn tallyCell(item: u32) {
  if (isInGrid(bandCell(item))) {
    tallyNode(indexOf(bandCell(item)));
  }
}

// A step of Newton's method.
fn findShift(body: u32) {
  let area = f32(atomicExchange(&accounts[body].area, 0)) / 256;
  shifts[body] = clamp(f32(atomicLoad(&accounts[body].excess)) / WHOLE / max(area, 1), -0.5, 0.5);
}

fn shiftCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell) && abs(shifted[indexOf(cell)]) < BAND_WIDTH - 0.5) {
    shifted[indexOf(cell)] += shifts[owners[indexOf(cell)]];
  }
}
