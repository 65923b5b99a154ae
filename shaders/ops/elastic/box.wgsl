// Lamé's equations in a box, mode by mode. A sine transform is the cosine transform, backward, of values whose signs
// alternate, so the two components go through one batch.

struct Box {
  cells: vec2u,
  ratio: f32,
}

var<uniform> box: Box;
var<storage, read> waves: array<vec2f>; // for x and then y: the symbols of the second difference and of the first
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn signsAt(index: u32) -> vec2f {
  return 1 - 2 * vec2f(vec2u(index % box.cells.x, index / box.cells.x) % 2);
}

fn splitCell(index: u32) {
  destination[index] = signsAt(index).x * source[2 * index];
  destination[box.cells.x * box.cells.y + index] = signsAt(index).y * source[2 * index + 1];
}

fn solveMode(item: u32) {
  let count = box.cells.x * box.cells.y;
  let mode = vec2u(item % (box.cells.x + 1), item / (box.cells.x + 1));
  let exists = (mode > vec2u(0)) & (mode.yx < box.cells.yx);
  let places = select(vec2u(0), vec2u(mode.y * box.cells.x + box.cells.x - mode.x, count + (box.cells.y - mode.y) * box.cells.x + mode.x), exists);
  let force = vec2f(exists) * vec2f(source[places.x], source[places.y]);
  let x = waves[mode.x];
  let y = waves[box.cells.x + 1 + mode.y];
  let diagonal = box.ratio * (x.x + y.x) + vec2f(x.x, y.x);
  let coupling = -x.y * y.y;
  let solved = (diagonal.yx * force - coupling * force.yx) / max(diagonal.x * diagonal.y - coupling * coupling, 1e-30) / f32(4 * count);
  if (exists.x) {
    destination[places.x] = solved.x;
  }
  if (exists.y) {
    destination[places.y] = solved.y;
  }
}

fn joinCell(index: u32) {
  destination[2 * index] = signsAt(index).x * source[index];
  destination[2 * index + 1] = signsAt(index).y * source[box.cells.x * box.cells.y + index];
}
