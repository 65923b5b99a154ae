// Lays ink on a field of shares or on a level set, or takes it off.

struct Pen {
  grow: f32,
}

struct Coat {
  number: f32,
}

var<uniform> pen: Pen;
var<uniform> coat: Coat;
var<storage, read> ink: array<f32>;
var<storage, read_write> painted: array<f32>;
var<storage, read_write> coats: array<vec2f>;

fn add(cell: u32) {
  painted[cell] = max(painted[cell], ink[cell]);
}

fn erase(cell: u32) {
  painted[cell] = min(painted[cell], 1 - ink[cell]);
}

fn roundShare(cell: u32) {
  painted[cell] = f32(painted[cell] >= 0.5);
}

fn addLevel(cell: u32) {
  painted[cell] = min(painted[cell], ink[cell] - pen.grow);
}

fn eraseLevel(cell: u32) {
  painted[cell] = max(painted[cell], -ink[cell]);
}

// Coats do not overlap, so their shares add.
fn addCoat(cell: u32) {
  let total = coats[cell] + ink[cell] * vec2f(1, coat.number);
  coats[cell] = vec2f(select(total.x, 1, total.x > 0.9999), total.y);
}
