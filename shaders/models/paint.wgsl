// Lays ink on a field of shares or on a level set, or takes it off.

struct Pen {
  grow: f32,
}

var<uniform> pen: Pen;
var<storage, read> ink: array<f32>;
var<storage, read_write> painted: array<f32>;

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
