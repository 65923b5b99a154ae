// Unites the layers, one pass for each.
struct Layer {
  partsPerCell: f32,
  isFirst: u32,
}

var<uniform> layer: Layer;
var<storage, read> levelSet: array<f32>;
var<storage, read> counted: array<i32>;
var<storage, read> owners: array<u32>;
var<storage, read_write> united: array<f32>;
var<storage, read_write> volumes: array<atomic<u32>>; // Each body has its full cells, and the parts of the others.

fn uniteLevelSet(node: u32) {
  united[node] = select(min(united[node], levelSet[node]), levelSet[node], layer.isFirst == 1);
}

fn uniteFraction(node: u32) {
  united[node] = max(select(united[node], 0, layer.isFirst == 1), f32(counted[node]) / layer.partsPerCell);
}

fn addVolume(node: u32) {
  let isFull = f32(counted[node]) == layer.partsPerCell;
  if (counted[node] > 0) {
    atomicAdd(&volumes[2 * owners[node] + u32(!isFull)], select(u32(counted[node]), 1, isFull));
  }
}
