// Counts each body's volume in whole numbers of parts of a cell. Only changes are added up, so the sums are exact, and
// cost nothing inside the body.
#include "models/shared/cell-fraction.wgsl"
#include "ops/level-set/band.wgsl"

struct VolumeError {
  excess: atomic<i32>, // The body's volume is this many parts above its target.
  area: atomic<i32>, // This is the size of its surface, in 256ths of a cell.
}

var<storage, read> owners: array<u32>;
var<storage, read_write> counted: array<i32>;
var<storage, read_write> volumeErrors: array<VolumeError>;
var<storage, read_write> shifts: array<f32>;
var<storage, read_write> shifted: array<f32>;

fn tallyNode(node: u32) {
  let parts = i32(round(PARTS_PER_CELL * fractionOfLevelSet(cellAt(node), DISTANCE_SLOPES)));
  if (parts != counted[node] || abs(levelSet[node]) < 1) {
    atomicAdd(&volumeErrors[owners[node]].excess, parts - counted[node]);
    atomicAdd(&volumeErrors[owners[node]].area, i32(round(256 * rampSlope(levelSet[node]))));
    counted[node] = parts;
  }
}

fn tallyCell(item: u32) {
  if (isInGrid(bandCell(item))) {
    tallyNode(indexOf(bandCell(item)));
  }
}

// Takes a step of Newton's method: a shift of the level set changes the volume by the surface's size times itself.
fn findShift(body: u32) {
  let area = f32(atomicExchange(&volumeErrors[body].area, 0)) / 256;
  shifts[body] = clamp(f32(atomicLoad(&volumeErrors[body].excess)) / PARTS_PER_CELL / max(area, 1), -0.5, 0.5);
}

fn shiftCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell) && abs(shifted[indexOf(cell)]) < BAND_WIDTH - 0.5) {
    shifted[indexOf(cell)] += shifts[owners[indexOf(cell)]];
  }
}
