// The spreading window on a periodic grid of AXES axes. Each of its WIDTH taps is a polynomial in the point's place
// within its cell, which is quick, and as accurate on one adapter as on another. TAP_POLYNOMIALS holds TERMS coefficients for
// each tap, highest power first.

struct FineGrid {
  cells: vec3i,
}

var<uniform> fine: FineGrid;

// This says where a window lies on the grid.
struct Footprint {
  first: vec3i, // This is the first node under the window.
  inset: vec3f, // This is how far that node is inside the window's edge, from -1 for none to 1 for a whole cell.
}

alias Taps = array<f32, WIDTH>;

// The point is at `node + offset`. Keeping the two apart keeps the offset's digits on a grid of any size.
fn footprintAt(node: vec3i, offset: vec3f) -> Footprint {
  let edge = offset - WIDTH / 2.0;
  return Footprint(node + vec3i(ceil(edge)), 2 * (ceil(edge) - edge) - 1);
}

// Gives the part of a node's index that comes from one axis, for each tap. The first node is within a period of the grid.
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

// Gives the window's value at each tap. Opposite taps are mirror images, so they share their even and their odd part.
fn weightsAlong(axis: u32, inset: f32) -> Taps {
  var weights: Taps;
  if (axis >= AXES) {
    weights[0] = 1;
    return weights;
  }
  @unroll for (var tap = 0; tap < HALF_WIDTH; tap++) {
    var oddPart = 0.0;
    var evenPart = 0.0;
    @unroll for (var power = 0; power < HALF_TERMS; power++) {
      const term = tap * TERMS + 2 * power;
      oddPart = oddPart * (inset * inset) + TAP_POLYNOMIALS[term];
      evenPart = evenPart * (inset * inset) + TAP_POLYNOMIALS[term + 1];
    }
    weights[tap] = evenPart + inset * oddPart;
    weights[WIDTH - 1 - tap] = evenPart - inset * oddPart;
  }
  return weights;
}

// Gives the derivative of each weight by the position of the point, in cells.
fn slopesAt(inset: f32) -> Taps {
  var slopes: Taps;
  @unroll for (var tap = 0; tap < WIDTH; tap++) {
    @unroll for (var power = 1; power < TERMS; power++) {
      slopes[tap] = slopes[tap] * inset - 2 * (TERMS - power) * TAP_POLYNOMIALS[tap * TERMS + power - 1];
    }
  }
  return slopes;
}
