// Solves C Δu + grad div u = f in a box, mode by mode. A sine transform is the cosine transform of values whose signs
// alternate, with its modes reversed, so both components go through one batch of cosine transforms.

struct Box {
  cells: vec2u,
  ratio: f32, // This is C.
}

// The central differences along an axis multiply one of its modes by these numbers.
struct Symbols {
  secondDifference: f32,
  firstDifference: f32,
}

var<uniform> box: Box;
var<storage, read> symbols: array<Symbols>; // The modes along x come first, and then those along y.
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn signsAt(index: u32) -> vec2f {
  return 1 - 2 * vec2f(vec2u(index % box.cells.x, index / box.cells.x) % 2);
}

fn splitComponents(index: u32) {
  destination[index] = signsAt(index).x * source[2 * index];
  destination[box.cells.x * box.cells.y + index] = signsAt(index).y * source[2 * index + 1];
}

// The lanes of each vector here belong to the two components of u.
fn solveMode(item: u32) {
  let cellCount = box.cells.x * box.cells.y;
  let mode = vec2u(item % (box.cells.x + 1), item / (box.cells.x + 1));
  // A sine series has no first mode, and a cosine series has no last one.
  let exists = (mode > vec2u(0)) & (mode.yx < box.cells.yx);
  let indexOfX = mode.y * box.cells.x + box.cells.x - mode.x;
  let indexOfY = cellCount + (box.cells.y - mode.y) * box.cells.x + mode.x;
  let indices = select(vec2u(0), vec2u(indexOfX, indexOfY), exists);
  let force = vec2f(exists) * vec2f(source[indices.x], source[indices.y]);

  let alongX = symbols[mode.x];
  let alongY = symbols[box.cells.x + 1 + mode.y];
  let laplacian = alongX.secondDifference + alongY.secondDifference;
  let diagonal = box.ratio * laplacian + vec2f(alongX.secondDifference, alongY.secondDifference);
  let coupling = -alongX.firstDifference * alongY.firstDifference;
  let determinant = max(diagonal.x * diagonal.y - coupling * coupling, 1e-30);
  // The last division normalises the transforms.
  let displacement = (diagonal.yx * force - coupling * force.yx) / determinant / f32(4 * cellCount);
  if (exists.x) {
    destination[indices.x] = displacement.x;
  }
  if (exists.y) {
    destination[indices.y] = displacement.y;
  }
}

fn joinComponents(index: u32) {
  destination[2 * index] = signsAt(index).x * source[index];
  destination[2 * index + 1] = signsAt(index).y * source[box.cells.x * box.cells.y + index];
}
