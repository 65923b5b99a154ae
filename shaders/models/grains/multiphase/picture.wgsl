// Fills each phase and draws the walls. The fractions are interpolated by cubic B-splines, and the wall is where the
// two heaviest are equal.
#include "models/grains/multiphase/look.wgsl"
#include "ops/picture/view.wgsl"

fn mixtureOf(cell: vec2i) -> Mixture {
  return unpackMixture(phases[indexOf(foldIntoGrid(vec3i(cell, 0)))]);
}

fn fillOf(label: u32) -> vec4f {
  return select(fillOfPhase(label), vec4f(0), label == 0);
}

// Gives the spline's unit in cells. It is as wide as the line, so that a fine grid does not alias.
fn splineUnit() -> vec2f {
  return clamp(ceil(view.pixel * (0.25 + walls.width / 4)), vec2f(1), vec2f(6));
}

fn spline(offset: vec2f) -> vec2f {
  let outer = max(vec2f(0), 2 - abs(offset));
  let inner = max(vec2f(0), 1 - abs(offset));
  return (outer * outer * outer - 4 * inner * inner * inner) / 6;
}

fn splineSlope(offset: vec2f) -> vec2f {
  let outer = max(vec2f(0), 2 - abs(offset));
  let inner = max(vec2f(0), 1 - abs(offset));
  return sign(offset) * (4 * inner * inner - outer * outer) / 2;
}

fn paintNearWall(pixel: vec2u) {
  let unit = splineUnit();
  let place = placeOf(pixel) - 0.5;
  let first = vec2i(ceil(place - 2 * unit));
  let end = first + 4 * vec2i(unit);
  var blend = NOTHING;
  for (var y = first.y; y < end.y; y++) {
    for (var x = first.x; x < end.x; x++) {
      let weights = spline((place - vec2f(vec2i(x, y))) / unit);
      blend = addMixture(blend, mixtureOf(vec2i(x, y)), weights.x * weights.y);
    }
  }
  let owner = ownerOf(blend);
  let rival = runnerUpOf(blend);
  var gradient = vec2f(0);
  for (var y = first.y; y < end.y; y++) {
    for (var x = first.x; x < end.x; x++) {
      let offset = (place - vec2f(vec2i(x, y))) / unit;
      let cell = mixtureOf(vec2i(x, y));
      gradient += (fractionOf(cell, owner) - fractionOf(cell, rival)) * splineSlope(offset) * spline(offset).yx;
    }
  }
  let depth = (fractionOf(blend, owner) - fractionOf(blend, rival)) / max(1e-9, length(gradient * view.pixel / unit));
  let below = unpack4x8unorm(pixels[slotOf(pixel)]);
  let filled = mix(over(fillOf(rival), 1, below), over(fillOf(owner), 1, below), saturate(depth + 0.5));
  let line = vec4f(walls.colour.rgb, walls.colour.a * saturate(walls.width / 2 + 0.5 - depth));
  if (isInBox(placeOf(pixel))) {
    pixels[slotOf(pixel)] = pack4x8unorm(over(line, 1, filled));
  }
}

// Gives the phase that owns every cell round a tile, or NO_LABEL if there is a wall.
fn ownerOfTile(corner: vec2u) -> u32 {
  let margin = 0.5 + view.pixel * (0.5 + walls.width / 2);
  let low = max(vec2i(floor(min(placeOf(corner), placeOf(corner + TILE - 1)) - margin)), vec2i(-1));
  let high = min(vec2i(floor(max(placeOf(corner), placeOf(corner + TILE - 1)) + margin)), grid.cells.xy);
  let owner = ownerOf(mixtureOf(low));
  var minFraction = 1.0;
  for (var y = low.y; y <= high.y; y++) {
    for (var x = low.x; x <= high.x; x++) {
      minFraction = min(minFraction, fractionOf(mixtureOf(vec2i(x, y)), owner));
    }
  }
  return select(NO_LABEL, owner, minFraction > 0.6);
}

// Loops stand for the two cases, since a software adapter pays for both sides of a branch.
fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  let owner = ownerOfTile(corner);
  let plainPixels = select(0u, TILE * TILE, owner != NO_LABEL);
  for (var index = 0u; index < plainPixels; index++) {
    let pixel = pixelInTile(corner, index);
    if (isInBox(placeOf(pixel))) {
      pixels[slotOf(pixel)] = pack4x8unorm(over(fillOf(owner), 1, unpack4x8unorm(pixels[slotOf(pixel)])));
    }
  }
  for (var index = plainPixels; index < TILE * TILE; index++) {
    paintNearWall(pixelInTile(corner, index));
  }
}
