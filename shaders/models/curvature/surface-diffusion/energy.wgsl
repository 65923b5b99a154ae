// Finds the surface energy at each node: as painted, and elsewhere the parameter's.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"
#include "lib/coat.wgsl"

var<storage, read> coats: array<Coat>;
var<storage, read_write> energies: array<f32>;
var<storage, read_write> coverage: array<f32>;

fn findEnergy(node: u32) {
  energies[node] = coats[node].weightedValue + (1 - coats[node].coverage) * surfaceEnergy(pointOf(cellAt(node)), 0);
  coverage[node] = coats[node].coverage;
}
