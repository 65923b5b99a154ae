// The derivatives of a potential at a boundary on which it is zero. The potential is the first lane of `fitted`.
#include "ops/immersed/crossings.wgsl"

struct GroundedFit {
  gradient: vec2f,
  secondDerivatives: vec2f, // These are the derivatives by xx and by yy.
}

// What a fit misses of the flux shows as a potential on the boundary, divided by this penalty. With 0.1 the error is ten
// times as large.
const DIRICHLET_PENALTY = 2;

// The fit's value is taken as zero, and its normal derivative is changed so as to draw the true value there.
fn groundedFitAt(index: u32) -> GroundedFit {
  let taylor = fitAt(index);
  let penalty = -DIRICHLET_PENALTY * taylor[0].x * crossings[index].normal;
  return GroundedFit(vec2f(taylor[D_X].x, taylor[D_Y].x) + penalty, vec2f(taylor[D_XX].x, taylor[D_YY].x));
}
