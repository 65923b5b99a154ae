// The residual u - z in the strip of readings, which is the source of the adjoint, and the misfit.
#include "lib/grid.wgsl"

struct Strip {
  width: f32, // This is in cells.
  cellSize: f32,
}

var<uniform> strip: Strip;
var<storage, read> levelSet: array<f32>;
// The potential is the first lane of each of these.
var<storage, read> potentials: array<vec2f>;
var<storage, read> readings: array<f32>;
var<storage, read_write> residuals: array<f32>;
var<storage, read_write> adjointSources: array<f32>;

// Gives the number of whole cells between a cell and the nearer wall, along each axis.
fn cellsToWalls(index: u32) -> vec2f {
  let cell = cellAt(index);
  return vec2f(min(cell, grid.cells - 1 - cell).xy);
}

fn findResidual(index: u32) {
  let fractionsBeyond = saturate(cellsToWalls(index) + 1 - strip.width);
  let fractionInStrip = 1 - fractionsBeyond.x * fractionsBeyond.y;
  residuals[index] = select(0, potentials[index].x - readings[index], fractionInStrip > 0);
  adjointSources[index] = fractionInStrip * strip.cellSize * strip.cellSize * residuals[index];
}

// Besides the misfit, these terms count the cells in the conductors, and those of them within a cell of the strip.
fn term(index: u32) -> vec4f {
  let misfit = adjointSources[index] * residuals[index] / 2;
  let isConductor = levelSet[index] < 0;
  let isNearStrip = any(cellsToWalls(index) < vec2f(strip.width + 1));
  return vec4f(misfit, f32(isConductor), f32(isConductor && isNearStrip), 0);
}
