// All the layers, seen as one.
struct Whole {
  perCell: f32,
  isFirst: u32,
}

var<uniform> whole: Whole;
var<storage, read> levelSet: array<f32>;
var<storage, read> counted: array<i32>;
var<storage, read> owners: array<u32>;
var<storage, read_write> united: array<f32>;
var<storage, read_write> volumes: array<atomic<u32>>; // for each body its full cells, and the parts of the others

fn uniteLevel(node: u32) {
  united[node] = select(min(united[node], levelSet[node]), levelSet[node], whole.isFirst == 1);
}

fn uniteShare(node: u32) {
  united[node] = max(select(united[node], 0, whole.isFirst == 1), f32(counted[node]) / whole.perCell);
}

fn addVolume(node: u32) {
  let isFull = f32(counted[node]) == whole.perCell;
  if (counted[node] > 0) {
    atomicAdd(&volumes[2 * owners[node] + u32(!isFull)], select(u32(counted[node]), 1, isFull));
  }
}
