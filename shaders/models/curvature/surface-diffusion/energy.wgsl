// The surface energy at each node: as painted, and elsewhere the parameter's.
#include "lib/grid.wgsl"

var<storage, read> coats: array<vec2f>;
var<storage, read_write> energies: array<f32>;
var<storage, read_write> painted: array<f32>;

fn findEnergy(node: u32) {
  energies[node] = coats[node].y + (1 - coats[node].x) * surfaceEnergy(pointOf(cellAt(node)), 0);
  painted[node] = coats[node].x;
}
