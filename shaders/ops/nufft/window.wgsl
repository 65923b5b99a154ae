// The spreading window on a periodic grid of AXES axes. Each of its WIDTH taps is a polynomial in the point's place
// within its cell, which is quick, and as accurate on one adapter as on another.

struct FineGrid {
  cells: vec3i,
}

var<uniform> fine: FineGrid;

// Where a window lies: its first node, and how far that is inside its edge, from -1 for 0 to 1 for a whole cell.
struct Footprint {
  first: vec3i,
  inset: vec3f,
}

alias Taps = array<f32, WIDTH>;

// The point is at `node + offset`. Keeping the two apart keeps the offset's digits on a grid of any size.
fn footprintAt(node: vec3i, offset: vec3f) -> Footprint {
  let edge = offset - WIDTH / 2.0;
  return Footprint(node + vec3i(ceil(edge)), 2 * (ceil(edge) - edge) - 1);
}

// The part of a node's index that comes from one axis, for each tap. The first node is within a period of the grid.
fn indicesAlong(axis: u32, first: i32) -> array<u32, WIDTH> {
  var indices: array<u32, WIDTH>;
  if (axis < AXES) {
    let cells = fine.cells[axis];
    let stride = vec3i(1, fine.cells.x, fine.cells.x * fine.cells.y)[axis];
    @unroll for (var tap = 0; tap < WIDTH; tap++) {
      let node = first + tap;
      indices[tap] = u32((node + select(0, cells, node < 0) - select(0, cells, node >= cells)) * stride);
    }
  }
  return indices;
}

// Opposite taps are mirror images, so they share their even and their odd part.
fn weightsAlong(axis: u32, z: f32) -> Taps {
  var weights: Taps;
  if (axis >= AXES) {
    weights[0] = 1;
    return weights;
  }
  @unroll for (var tap = 0; tap < HALF_WIDTH; tap++) {
    var parts = vec2f(0);
    @unroll for (var power = 0; power < HALF_TERMS; power++) {
      const odd = tap * TERMS + 2 * power;
      parts = parts * (z * z) + vec2f(PIECES[odd], PIECES[odd + 1]);
    }
    weights[tap] = parts.y + z * parts.x;
    weights[WIDTH - 1 - tap] = parts.y - z * parts.x;
  }
  return weights;
}

// How the weights change as the point moves.
fn slopesAt(z: f32) -> Taps {
  var slopes: Taps;
  @unroll for (var tap = 0; tap < WIDTH; tap++) {
    @unroll for (var power = 1; power < TERMS; power++) {
      slopes[tap] = slopes[tap] * z - 2 * (TERMS - power) * PIECES[tap * TERMS + power - 1];
    }
  }
  return slopes;
}
