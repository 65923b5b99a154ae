// Finds the fraction of each cell in which the speed is exactly zero, for the picture.
#include "lib/clock.wgsl"
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

var<uniform> clock: Clock;
var<storage, read_write> walls: array<f32>;

// A cell takes the square of this many samples, up to 0.7 of a cell from its centre along each axis.
const SAMPLES = 3;

fn findWall(index: u32) {
  let centre = pointOf(cellAt(index));
  var fraction = 0.0;
  for (var sample = 0; sample < SAMPLES * SAMPLES; sample++) {
    // The samples form a tilted lattice, so that an edge along an axis meets its points one at a time.
    let offset = vec3f((sample * vec3(1, 4, 7) + vec3(0, 2, 3)) % (SAMPLES * SAMPLES)) / 4 - 1;
    fraction += f32(normalSpeed(centre + 0.7 * places.spacing * offset, clock.time) == 0) / (SAMPLES * SAMPLES);
  }
  walls[index] = fraction;
}
