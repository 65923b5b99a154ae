// This kernel samples X on a regular grid. In 3D the cell's distance from the axis takes the place of x.
#include "lib/grid.wgsl"
#include "models/curvature/dynamic-mesh/phase.wgsl"

// A cell of the section lies in this triangle, with these barycentric coordinates for the second and the third corner.
struct Location {
  corners: array<u32, 3>,
  weights: array<f32, 2>,
}

struct Section {
  cells: vec2i,
  scale: vec2f, // how many of its cells make one cell of the grid
  origin: vec3f, // the place of its corner, in cells of the grid
}

var<uniform> section: Section;
var<storage, read> locations: array<Location>;
var<storage, read> phases: array<Phase>;
var<storage, read_write> raster: array<f32>;

fn phaseOfCell(given: vec2i) -> f32 {
  let cell = clamp(given, vec2i(0), section.cells - 1);
  let location = locations[cell.y * section.cells.x + cell.x];
  let first = phases[location.corners[0]].current;
  let second = phases[location.corners[1]].current;
  let third = phases[location.corners[2]].current;
  return first + location.weights[0] * (second - first) + location.weights[1] * (third - first);
}

fn rasterCell(index: u32) {
  if (DIMENSIONS == 2) {
    raster[index] = phaseOfCell(cellAt(index).xy);
    return;
  }
  let offset = vec3f(cellAt(index)) + 0.5 - section.origin;
  let place = section.scale * vec2f(length(offset.xy * grid.spacing.xy) / grid.spacing.x, abs(offset.z)) - 0.5;
  let cell = vec2i(floor(place));
  let below = mix(phaseOfCell(cell), phaseOfCell(cell + vec2i(1, 0)), fract(place.x));
  let above = mix(phaseOfCell(cell + vec2i(0, 1)), phaseOfCell(cell + 1), fract(place.x));
  raster[index] = mix(below, above, fract(place.y));
}
