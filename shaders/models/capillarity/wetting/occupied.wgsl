var<storage, read> room: array<f32>;
var<storage, read_write> occupied: array<f32>;

fn findOccupied(cell: u32) {
  occupied[cell] = 1 - room[cell];
}
