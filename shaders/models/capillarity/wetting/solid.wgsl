// Finds the solid's volume fraction s, and the cosine of its contact angle θ. `levelSet` is the distance to the solid.
#include "lib/formula.wgsl"
#include "lib/place.wgsl"
#include "lib/ramp.wgsl"
#include "lib/coat.wgsl"
#include "ops/level-set/levels.wgsl"

// A `Coat` holds the fraction of a cell that shapes cover, and that fraction times their value. Here the value is cos θ,
// or 0 for solid that follows a formula.
var<storage, read> paintedCosines: array<Coat>;
// The value of these is 1 for solid that follows the formula. They are used only if HAS_FORMULA.
var<storage, read> followsFormula: array<Coat>;
var<storage, read> drawnSolid: array<f32>;
var<storage, read_write> openFraction: array<f32>;
var<storage, read_write> cosines: array<f32>;
var<storage, read_write> affinity: array<f32>;

// Gives the mean cos θ of the solid in a cell. It is far above 1 where the formula leaves the supported range.
fn meanCosine(index: u32) -> f32 {
  let coverage = paintedCosines[index].coverage;
  var total = paintedCosines[index].weightedValue;
  let angle = contactAngle(pointOf(cellAt(index)), 0);
  if (HAS_FORMULA) {
    let unpainted = followsFormula[index].weightedValue;
    let isSupported = (angle >= MIN_ANGLE) & (angle <= 180 - MIN_ANGLE);
    total += select(1e6 * f32(unpainted > 0), unpainted * cosine(radians(angle)), isSupported);
  }
  // A cell without solid gets the default, so that the cosine can be interpolated on the solid's surface.
  return select(select(cosine(radians(angle)), 0, HAS_FORMULA), total / max(coverage, 1e-6), coverage > 1e-6);
}

// The heat kernel reaches deep into the solid, so each cell there takes the cosine of the nearest piece of surface.
// To the liquid, the solid then counts as (1 + cos θ) / 2 of more liquid. Its fraction is the plain average over the
// cell: the wider filter of drawings would push angles away from 90 degrees, by up to 4 at dt = 4 h².
fn finishSolid(index: u32) {
  let cell = cellAt(index);
  let gradient = gradientAt(cell);
  let toSurface = max(0, -levelSet[index] - 0.5) * gradient / (max(length(gradient), 1e-6) * grid.spacing);
  let surface = indexOf(foldIntoGrid(cell + vec3i(round(toSurface))));
  let wallCosine = meanCosine(select(index, surface, paintedCosines[surface].coverage > 0.05));
  let solid = select(saturate(0.5 + inverseRamp(drawnSolid[index])), round(drawnSolid[index]), BINARY);
  openFraction[index] = 1 - solid;
  cosines[index] = wallCosine;
  affinity[index] = solid * (1 + wallCosine) / 2;
}
