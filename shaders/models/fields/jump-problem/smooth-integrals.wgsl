// Integrates with no geometry, by smearing the front into a smooth delta function and a smooth Heaviside function.
#include "models/fields/jump-problem/element.wgsl"

struct Smeared {
  delta: f32,
  heaviside: f32,
}

// The outer points of the three-point Gauss rule from 0 to 1 are this far from its middle.
const GAUSS_OFFSET = 0.38729833;

// The delta function is (6435 / 8192) q^6 (3 - 17 s^2), with q = 1 - s^2. Its moments 1 to 3 vanish, and the Heaviside
// function is its integral. Both overshoot, and neither may be clamped.
fn smearedAt(distanceInWidths: f32) -> Smeared {
  const NORMALISATION = 6435.0 / 8192;
  let s = clamp(distanceInWidths, -1, 1);
  let q = 1 - s * s;
  let q6 = (q * q * q) * (q * q * q);
  // The integral of q^n from 0 is s q^n / (2n + 1), plus 2n / (2n + 1) times that of q^(n - 1).
  var power = 1.0;
  var integral = s;
  @unroll for (var n = 1; n < 7; n++) {
    power *= q;
    integral = (s * power + 2 * n * integral) / (2 * n + 1);
  }
  let delta = NORMALISATION * (q6 * (3 - 17 * s * s));
  let heaviside = NORMALISATION * (17.0 / 15 * s * q6 * q + 28.0 / 15 * integral) + 0.5;
  return Smeared(delta, heaviside);
}

// The rule has three Gauss points along each side of a cube, which is collapsed on to the element (Duffy's map).
fn smoothIntegrals(node: vec3i, element: Element) -> Integrals {
  var integrals = Integrals();
  for (var point = 0; point < select(9, 27, DIMENSIONS == 3); point++) {
    let offsets = vec3f(vec3i(point % 3, point / 3 % 3, point / 9) - 1);
    let inCube = select(vec3f(0), 0.5 + GAUSS_OFFSET * offsets, isAxis());
    let weights = select(vec3f(1), (8 - 3 * abs(offsets)) / 18, isAxis());
    // The last two factors are the Jacobian of the map.
    let weight = ELEMENTS_IN_CELL * weights.x * weights.y * weights.z * inCube.x * select(1, inCube.x * inCube.y, DIMENSIONS == 3);
    let place = vec4f(1 - inCube.x, inCube.x * vec3f(1 - inCube.y, inCube.y * vec2f(1 - inCube.z, inCube.z)));
    let smeared = smearedAt(dot(place, element.levelSet) / method.deltaWidth);
    integrals.inside += (weight - weight * smeared.heaviside) * place;
    integrals.onFront += weight * smeared.delta / method.deltaWidth * slopeJumpAt(node, element, place) * place;
  }
  return integrals;
}
