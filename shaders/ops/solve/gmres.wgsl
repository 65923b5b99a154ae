// Restarted GMRES. Arnoldi's process builds an orthonormal basis V and the Hessenberg matrix H, with A V = V H. The
// solution gains V y, where y minimises |g - H y| and g starts as the residual's norm times the first unit vector.
// Givens rotations keep H triangular, and the last entry of the rotated g is the norm of the new residual.
#include "lib/list.wgsl"
#include "lib/progress.wgsl"

struct Settings {
  tolerance: f32,
  maxIterations: u32,
  restartLength: u32, // A cycle has at most this many steps.
  capacity: u32, // Each vector of the basis has room for this many rows.
}

// The scheduler reads the first two members of this struct and of the next, as the states of loops.
struct Restarts {
  running: u32,
  cycles: u32,
  iterations: u32,
}

struct Cycle {
  running: u32,
  steps: u32,
  targetResidual: f32,
  workNorm: f32,
}

struct SquaredNorms {
  work: f32,
  rightSide: f32,
}

// One row of the least-squares problem.
struct LeastSquaresRow {
  rotation: vec2f, // This is the unit vector (cos, sin) of the row's Givens rotation.
  rightSide: f32, // This is the entry of g.
  coefficient: f32, // This is the entry of y.
}

var<uniform> settings: Settings;
var<uniform> rows: List;
var<uniform> cycleSoFar: Cycle; // This is the same buffer as `cycle`, for the kernels that only read it.
var<uniform> squaredNorms: SquaredNorms;
var<storage, read> rightSide: array<vec4f>;
var<storage, read_write> restarts: Restarts;
var<storage, read_write> cycle: Cycle;
var<storage, read_write> solution: array<vec4f>;
var<storage, read_write> current: array<vec4f>; // This is the newest vector of the basis.
var<storage, read_write> work: array<vec4f>; // This is the next one, before it is normalised.
var<storage, read_write> basis: array<vec4f>;
var<storage, read_write> partialDots: array<f32>;
var<storage, read_write> dots: array<f32>;
var<storage, read_write> hessenberg: array<f32>; // This holds H, column by column.
var<storage, read_write> leastSquares: array<LeastSquaresRow>;

const OVERFLOW = 1e30;

fn clearSolution(row: u32) {
  solution[row] = vec4f(0);
}

fn beginSolve(item: u32) {
  restarts = Restarts(1, 0, 0);
}

fn normTerms(row: u32) -> vec4f {
  let squaredWork = dot(work[row], work[row]);
  let squaredRightSide = dot(rightSide[row], rightSide[row]);
  return vec4f(squaredWork, squaredRightSide, 0, 0);
}

// Turns A x in `work` into the residual, and gives the terms of the `SquaredNorms`.
fn residualTerms(row: u32) -> vec4f {
  work[row] = rightSide[row] - work[row];
  return normTerms(row);
}

fn beginCycle(item: u32) {
  let residualNorm = sqrt(squaredNorms.work);
  let targetResidual = settings.tolerance * sqrt(squaredNorms.rightSide);
  cycle = Cycle(u32(residualNorm > targetResidual), 0, targetResidual, residualNorm);
  leastSquares[0].rightSide = residualNorm;
  hessenberg[0] = 0;
}

fn appendToBasis(row: u32) {
  current[row] = work[row] / cycleSoFar.workNorm;
  basis[cycleSoFar.steps * settings.capacity + row] = current[row];
}

fn findPartialDot(item: u32) {
  let vector = item / THREADS_PER_DOT;
  if (vector > cycleSoFar.steps) {
    return;
  }
  var total = 0.0;
  for (var row = item % THREADS_PER_DOT; row < rows.count; row += THREADS_PER_DOT) {
    total += dot(basis[vector * settings.capacity + row], work[row]);
  }
  partialDots[item] = total;
}

// Both rounds of Gram-Schmidt add their dot products to the new column of H.
fn sumDot(vector: u32) {
  if (vector > cycleSoFar.steps) {
    return;
  }
  var total = 0.0;
  for (var thread = 0u; thread < THREADS_PER_DOT; thread++) {
    total += partialDots[vector * THREADS_PER_DOT + thread];
  }
  dots[vector] = total;
  hessenberg[cycleSoFar.steps * settings.restartLength + vector] += total;
}

fn subtractProjection(row: u32) {
  var remainder = work[row];
  for (var vector = 0u; vector <= cycleSoFar.steps; vector++) {
    remainder -= dots[vector] * basis[vector * settings.capacity + row];
  }
  work[row] = remainder;
}

// Ends the second round of Gram-Schmidt, and gives the terms of the `SquaredNorms`.
fn orthogonalisedTerms(row: u32) -> vec4f {
  subtractProjection(row);
  return normTerms(row);
}

// Applies the earlier rotations to the new column of H, and then finds the one that removes its subdiagonal entry. It
// also clears the next column, to which `sumDot` will add.
fn applyGivensRotations(item: u32) {
  if (cycle.running == 0) {
    return;
  }
  let step = cycle.steps;
  let column = step * settings.restartLength;
  let nextColumn = column + settings.restartLength;
  var diagonal = hessenberg[column];
  for (var k = 0u; k < step; k++) {
    let pair = vec2f(diagonal, hessenberg[column + k + 1]);
    let rotation = leastSquares[k].rotation;
    hessenberg[column + k] = dot(pair, rotation);
    diagonal = dot(pair, vec2f(-rotation.y, rotation.x));
    hessenberg[nextColumn + k] = 0;
  }
  hessenberg[nextColumn + step] = 0;
  hessenberg[nextColumn + min(step + 1, settings.restartLength - 1)] = 0;

  let subdiagonal = sqrt(squaredNorms.work);
  let pair = vec2f(diagonal, subdiagonal);
  let norm = max(length(pair), 1e-30);
  let g = leastSquares[step].rightSide;
  let residual = -g * subdiagonal / norm;
  hessenberg[column + step] = norm;
  leastSquares[step] = LeastSquaresRow(pair / norm, g * diagonal / norm, 0);
  leastSquares[step + 1].rightSide = residual;

  restarts.iterations++;
  let hasRoom = step + 1 < settings.restartLength && restarts.iterations < settings.maxIterations;
  let continues = abs(residual) > cycle.targetResidual && abs(residual) < OVERFLOW && hasRoom;
  cycle = Cycle(u32(continues), step + 1, cycle.targetResidual, subdiagonal);
}

// Solves the triangular system H y = g.
fn backSubstitute(item: u32) {
  for (var unsolved = cycleSoFar.steps; unsolved > 0; unsolved--) {
    let row = unsolved - 1;
    var remainder = leastSquares[row].rightSide;
    for (var column = row + 1; column < cycleSoFar.steps; column++) {
      remainder -= hessenberg[column * settings.restartLength + row] * leastSquares[column].coefficient;
    }
    leastSquares[row].coefficient = remainder / hessenberg[row * (settings.restartLength + 1)];
  }
}

fn updateSolution(row: u32) {
  var total = vec4f(0);
  for (var vector = 0u; vector < cycleSoFar.steps; vector++) {
    total += leastSquares[vector].coefficient * basis[vector * settings.capacity + row];
  }
  solution[row] += total;
}

// This tests the residual that the rotations give, because rounding in f32 keeps the true one from falling as far.
fn endCycle(item: u32) {
  let residual = abs(leastSquares[cycleSoFar.steps].rightSide);
  let hasConverged = residual <= cycleSoFar.targetResidual;
  let canContinue = residual < OVERFLOW && cycleSoFar.steps > 0 && restarts.iterations < settings.maxIterations;
  if (!hasConverged && !canContinue) {
    raiseFault(NOT_CONVERGED);
  }
  restarts = Restarts(u32(!hasConverged && canContinue), restarts.cycles + 1, restarts.iterations);
}
