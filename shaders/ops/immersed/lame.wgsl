// Lamé's equations in a region, with the displacement taken as zero beyond it. The jumps across the boundary correct the
// stencils of the whole box. Unless LOADED is set, all forces and boundary values count as zero, which leaves the linear
// part that GMRES needs.
#include "ops/immersed/crossings.wgsl"

struct Lame {
  lambda: f32,
  mu: f32,
}

// This is the boundary condition at a crossing, for each component of the displacement.
struct Condition {
  held: vec2f, // This is 1 for a Dirichlet condition, and 0 for a traction.
  shift: vec2f, // This is the displacement, where it is held.
  traction: vec2f,
}

// Each crossing has two of these, as seen from its lower node and from its upper. Both members are continued to the
// other node, and negated if that is inside.
struct Jump {
  displacement: vec2f,
  transverseDerivative: vec2f, // This is taken at right angles to the edge, for the mixed derivatives.
}

var<uniform> lame: Lame;
var<storage, read_write> conditions: array<Condition>;
var<storage, read> bodyForces: array<vec2f>;
var<storage, read> jumps: array<Jump>;
var<storage, read_write> foundJumps: array<Jump>;
var<storage, read_write> boxForces: array<vec2f>;

fn tractionOf(taylor: Taylor, normal: vec2f) -> vec2f {
  let gradient = mat2x2f(taylor[D_X], taylor[D_Y]);
  let divergence = taylor[D_X].x + taylor[D_Y].y;
  return lame.lambda * divergence * normal + lame.mu * (gradient * normal + normal * gradient);
}

// Where the displacement is given, its normal derivative is changed by this times what the fit misses of it. Without
// that, whatever such a boundary encloses could float. A larger penalty would slow GMRES.
fn dirichletPenalty() -> f32 {
  return 8 / f32(max(grid.cells.x, grid.cells.y));
}

// Gives the displacement just inside a crossing. It is the fit, changed so as to meet the boundary condition.
fn inside(index: u32) -> Taylor {
  var taylor = fitAt(index);
  let condition = conditions[index];
  let normal = crossings[index].normal;
  let isFree = 1 - condition.held;
  let penalty = dirichletPenalty() * condition.held * (f32(LOADED) * condition.shift - taylor[0]);
  taylor[D_X] += normal.x * penalty;
  taylor[D_Y] += normal.y * penalty;

  // A change c of the normal derivative changes the traction by (mu I + (lambda + mu) n n') c. Cramer's rule inverts
  // that, for the components that are free.
  let missingTraction = isFree * (f32(LOADED) * condition.traction - tractionOf(taylor, normal));
  let lambdaPlusMu = lame.lambda + lame.mu;
  let diagonal = lame.mu + lambdaPlusMu * normal * normal;
  let coupling = lambdaPlusMu * normal.x * normal.y * isFree.x * isFree.y;
  let change = (diagonal.yx * missingTraction - coupling * missingTraction.yx) / (diagonal.x * diagonal.y - coupling * coupling);
  taylor[0] = mix(taylor[0], f32(LOADED) * condition.shift, condition.held);
  taylor[D_X] += normal.x * change;
  taylor[D_Y] += normal.y * change;
  return taylor;
}

// Continues a polynomial along the edge of its crossing, to third order.
fn extrapolatedJumps(index: u32, taylor: Taylor) -> array<Jump, 2> {
  let crossing = crossings[index];
  // The transverse derivative is that of a central difference, which has a term of third order.
  var along = mat4x2f(taylor[0], taylor[D_X], taylor[D_XX], taylor[D_XXX]);
  var transverse = mat3x2f(taylor[D_Y] + taylor[D_YYY] / 6, taylor[D_XY], taylor[D_XXY]);
  if (crossing.edge % 2 == 1) {
    along = mat4x2f(taylor[0], taylor[D_Y], taylor[D_YY], taylor[D_YYY]);
    transverse = mat3x2f(taylor[D_X] + taylor[D_XXX] / 6, taylor[D_XY], taylor[D_XYY]);
  }
  var found = array<Jump, 2>();
  @unroll for (var side = 0; side < 2; side++) {
    let offset = 1 - side - crossing.place.x - crossing.place.y;
    let powers = vec4f(1, offset, offset * offset / 2, offset * offset * offset / 6);
    let orientation = (2 * side - 1) * crossing.lowSide;
    found[side] = Jump(orientation * (along * powers), orientation * (transverse * powers.xyz));
  }
  return found;
}

fn storeJumps(index: u32, found: array<Jump, 2>) {
  foundJumps[2 * index] = found[0];
  foundJumps[2 * index + 1] = found[1];
}

fn jumpDifference(one: Jump, other: Jump) -> Jump {
  return Jump(one.displacement - other.displacement, one.transverseDerivative - other.transverseDerivative);
}

fn findJumps(index: u32) {
  storeJumps(index, extrapolatedJumps(index, inside(index)));
}

fn findJumpResiduals(index: u32) {
  let found = extrapolatedJumps(index, inside(index));
  storeJumps(index, array(jumpDifference(jumps[2 * index], found[0]), jumpDifference(jumps[2 * index + 1], found[1])));
}

// This finds the jumps of the fit alone, whatever the boundary conditions are.
fn findFittedJumps(index: u32) {
  storeJumps(index, extrapolatedJumps(index, fitAt(index)));
}

fn jumpFrom(cell: vec3i, axis: u32, direction: i32) -> Jump {
  let index = crossingFrom(cell, axis, direction);
  if (index < 0) {
    return Jump();
  }
  return jumps[2 * index + i32(direction < 0)];
}

// Finds the right side in the box, divided by lambda + mu. It is made of the forces inside and the stencils' corrections.
fn findBoxForce(index: u32) {
  let cell = cellAt(index);
  let lambdaPlusMu = lame.lambda + lame.mu;
  let levelSet = regionLevel(cell);
  var total = vec2f(0);
  if (LOADED) {
    total = select(vec2f(0), -bodyForces[index] / lambdaPlusMu, levelSet < 0);
  }
  for (var side = 0u; side < 4 && abs(levelSet) < 4; side++) {
    let axis = side / 2;
    let direction = 2 * i32(side % 2) - 1;
    let jump = jumpFrom(cell, axis, direction);
    let sideways = unitStep(1 - axis);
    let parallelJumps = jumpDifference(jumpFrom(cell + sideways, axis, direction), jumpFrom(cell - sideways, axis, direction));
    let ofSecondDerivative = (lame.mu / lambdaPlusMu + vec2f(unitStep(axis).xy)) * jump.displacement;
    let ofMixedDerivative = f32(direction) * (jump.transverseDerivative.yx / 4 + parallelJumps.displacement.yx / 8);
    total += ofSecondDerivative + ofMixedDerivative;
  }
  boxForces[index] = total;
}
