// Finds V = -∂p/∂n from the parabola through the front's pressure and two probes along the normal. Differences along
// the grid's axes would steady the tips that point along them, and the fingers would grow as dendrites that never split.
#include "ops/solve/poisson/cut-cells.wgsl"

struct Mobility {
  scale: f32, // This turns the solver's pressure per cell into a speed.
}

var<uniform> mobility: Mobility;
var<storage, read> pressures: array<f32>;

// The probes are this many cells from the front. The nearer is just far enough for its whole cell to be in the fluid.
const PROBES = vec2f(1.02, 1.9) * sqrt(DIMENSIONS);

// Interpolates the pressure at a place in cells from the first node. At a node in the air, and at every node if
// `isOnFront`, it takes the Young-Laplace pressure.
fn interpolate(place: vec3f, isOnFront: bool) -> f32 {
  let t = fract(place);
  var total = 0.0;
  for (var corner = 0; corner < (1 << DIMENSIONS); corner++) {
    let offset = vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
    let index = indexOf(foldIntoGrid(vec3i(floor(place)) + offset));
    let weights = mix(1 - t, t, vec3f(offset));
    let pressure = select(pressures[index], frontPressures[index], isOnFront | (levelSet[index] < 0));
    total += weights.x * weights.y * weights.z * pressure;
  }
  return total;
}

// The operator `extend` calls this for the speed at a node beside the front. `foot` is the nearest point of the front.
fn seedValue(node: vec3i) -> f32 {
  let gradient = gradientAt(node);
  let steepness = max(length(gradient), 0.1);
  let outward = gradient / (steepness * grid.spacing);
  let foot = vec3f(node) - min(levelSet[indexOf(node)] / steepness, 1) * outward;
  let probed = vec2f(interpolate(foot + PROBES.x * outward, false), interpolate(foot + PROBES.y * outward, false));
  let drops = interpolate(foot, true) - probed;
  // Each drop over its distance is a mean of -∂p/∂n. The line through the two means gives the value at the front.
  let speed = mobility.scale * dot(drops / PROBES, vec2f(PROBES.y, -PROBES.x)) / (PROBES.y - PROBES.x);

  // A finger stops short of where the fluid drains, since its speed would grow without bound. 1000 stands for an axis
  // that has no open side.
  let fromSides = select(vec3i(1000), min(node, grid.cells - 1 - node), isAxis() & vec3(OPEN));
  let hasArrived = (outlet[indexOf(node)] < STANDOFF) | any(fromSides < vec3i(STANDOFF));
  return select(speed, min(speed, 0), hasArrived);
}
