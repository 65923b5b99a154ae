// Continues the liquid a little way into the solid.

var<storage, read> liquid: array<f32>;
var<storage, read> room: array<f32>;
var<storage, read> nearbyRoom: array<f32>;
var<storage, read_write> sunk: array<f32>; // on entry, the liquid nearby

fn sinkCell(cell: u32) {
  sunk[cell] = saturate(liquid[cell] + (1 - room[cell]) * sunk[cell] / max(nearbyRoom[cell], 0.01));
}
