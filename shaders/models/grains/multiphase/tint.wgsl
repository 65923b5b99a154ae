// Colours a point of a 3D picture by its heaviest phase other than 0, with a line where two of them meet.
#include "lib/grid.wgsl"
#include "models/grains/multiphase/look.wgsl"

fn colourAt(place: vec3f) -> vec3f {
  let cell = vec3i(floor(place - 0.5));
  var blend = NOTHING;
  for (var corner = 0; corner < 8; corner++) {
    let offset = vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
    let weights = select(1 - fract(place - 0.5), fract(place - 0.5), offset == vec3i(1));
    let mixture = unpackMixture(phases[indexOf(foldIntoGrid(cell + offset))]);
    blend = addMixture(blend, mixture, weights.x * weights.y * weights.z);
  }
  blend.fractions = select(blend.fractions, vec4f(0), blend.labels == vec4u(0));
  let owner = ownerOf(blend);
  let rival = runnerUpOf(blend);
  let total = max(dot(blend.fractions, vec4f(1)), 1e-6);
  // The owner's lead is given a sign that changes at the wall, so that its slope is right there.
  let lead = (fractionOf(blend, owner) - fractionOf(blend, rival)) / total * select(-1.0, 1.0, owner > rival);
  let cellsPerPixel = max(length(dpdx(place)), length(dpdy(place)));
  let pixels = abs(lead) / clamp(length(vec2f(dpdx(lead), dpdy(lead))), 0.2 * cellsPerPixel, 2 * cellsPerPixel);
  let line = 0.75 * saturate(walls.width / 2 + 0.5 - pixels) * f32(abs(lead) < 0.9);
  return mix(fillOfPhase(owner).rgb, walls.colour.rgb, line);
}
