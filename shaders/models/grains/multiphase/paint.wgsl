// Lays ink of several phases, from the top down. Each gets what it adds to the area that is covered so far.
#include "lib/mixture.wgsl"

struct Pen {
  label: u32,
}

var<uniform> pen: Pen;
var<storage, read> cover: array<f32>;
var<storage, read_write> covered: array<f32>;
var<storage, read_write> ink: array<vec4u>;
var<storage, read_write> phases: array<vec4u>;

// Two covers of one edge differ by rounding.
const ROUNDING = 1e-4;

fn clearInk(index: u32) {
  ink[index] = packMixture(NOTHING);
}

fn addInk(index: u32) {
  let added = cover[index] - covered[index];
  if (added > ROUNDING) {
    let pure = Mixture(vec4u(pen.label, vec3u(NO_LABEL)), vec4f(1, 0, 0, 0));
    ink[index] = packMixture(addMixture(unpackMixture(ink[index]), pure, added));
    covered[index] = cover[index];
  }
}

fn layInk(index: u32) {
  let bare = select(0, 1 - covered[index], covered[index] < 1 - 2 * ROUNDING);
  phases[index] = packFilled(addMixture(unpackMixture(ink[index]), unpackMixture(phases[index]), bare));
}
