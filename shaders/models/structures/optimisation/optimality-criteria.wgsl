// The optimality criteria: a variable is multiplied by a power of its gain over the price of its volume. The level, from
// 0 to 1, stands for the logarithm of the price.
#include "lib/threshold.wgsl"

var<uniform> level: Threshold;

const PRICE_RANGE = 40.0;

// The new variable, and its derivative by the level. `ratio` is that at the middle level.
fn byCriteria(x: f32, ratio: f32, damping: f32, least: f32, most: f32) -> vec2f {
  let wanted = x * exp(damping * (log(clamp(ratio, 1e-30, 1e20)) + PRICE_RANGE * (0.5 - level.value)));
  let moved = clamp(wanted, least, most);
  return vec2f(moved, select(0, -damping * PRICE_RANGE * wanted, moved == wanted));
}
