// X on a regular grid, for pictures and files. In 3D the cell's distance from the axis takes the place of x.
#include "lib/grid.wgsl"

// The corners of the triangle that holds a cell of the section, and its weights on the second and the third.
struct Home {
  corners: array<u32, 3>,
  weights: array<f32, 2>,
}

struct Section {
  cells: vec2i,
  scale: vec2f, // its cells in one of the grid
  origin: vec3f, // the place of its corner, in cells of the grid
}

var<uniform> section: Section;
var<storage, read> homes: array<Home>;
var<storage, read> phases: array<vec2f>;
var<storage, read_write> levelSet: array<f32>;

fn phaseOfCell(given: vec2i) -> f32 {
  let cell = clamp(given, vec2i(0), section.cells - 1);
  let home = homes[cell.y * section.cells.x + cell.x];
  let first = phases[home.corners[0]].x;
  return first + home.weights[0] * (phases[home.corners[1]].x - first) + home.weights[1] * (phases[home.corners[2]].x - first);
}

fn rasterCell(index: u32) {
  if (DIMENSIONS == 2) {
    levelSet[index] = phaseOfCell(cellAt(index).xy);
    return;
  }
  let offset = vec3f(cellAt(index)) + 0.5 - section.origin;
  let place = section.scale * vec2f(length(offset.xy * grid.spacing.xy) / grid.spacing.x, abs(offset.z)) - 0.5;
  let cell = vec2i(floor(place));
  let below = mix(phaseOfCell(cell), phaseOfCell(cell + vec2i(1, 0)), fract(place.x));
  levelSet[index] = mix(below, mix(phaseOfCell(cell + vec2i(0, 1)), phaseOfCell(cell + 1), fract(place.x)), fract(place.y));
}
