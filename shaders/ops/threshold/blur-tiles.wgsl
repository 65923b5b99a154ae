// Convolves along AXIS as blur.wgsl does, but only on the lines of the listed tiles.
#include "ops/diffusion/blur.wgsl"
#include "ops/basic/tiles.wgsl"

fn blurTileLine(item: u32) {
  const linesPerTile = PER_TILE / TILE;
  let across = vec2i(vec2u(item % TILE, item % linesPerTile / TILE));
  let offset = array(vec3i(0, across), vec3i(across.x, 0, across.y), vec3i(across, 0))[AXIS];
  let cell = TILE * listedTile(item / linesPerTile) + offset;
  if (isInGrid(cell)) {
    blurStretch(indexOf(cell * (1 - unitStep(AXIS))), u32(cell[AXIS]));
  }
}
