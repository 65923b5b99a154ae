// Adds drawn liquid where there is room for it.

var<storage, read> ink: array<f32>;
var<storage, read> solid: array<f32>;
var<storage, read> room: array<f32>;
var<storage, read_write> liquid: array<f32>;

// The ink and the solid are seen through one filter, and the room through a sharper one.
fn pour(cell: u32) {
  let share = saturate(ink[cell] / max(1 - solid[cell], 1e-6));
  liquid[cell] = min(room[cell], max(liquid[cell], room[cell] * select(share, round(share), BINARY)));
}
