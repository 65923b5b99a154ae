// A function of place that is given by samples, linear between them and constant beyond. NAME is replaced by its name.

struct NAMELattice {
  first: vec3f,
  spacing: vec3f,
  cells: vec3i,
}

var<uniform> NAMEPlaces: NAMELattice;
var<storage, read> NAMESamples: array<f32>;

fn NAME(point: vec3f, t: f32) -> f32 {
  let cells = NAMEPlaces.cells;
  let place = clamp((point - NAMEPlaces.first) / NAMEPlaces.spacing, vec3f(0), vec3f(cells - 1));
  var sum = 0.0;
  for (var corner = 0; corner < select(8, 4, cells.z == 1); corner++) {
    let step = vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
    let cell = min(vec3i(place) + step, cells - 1);
    let weights = mix(1 - fract(place), fract(place), vec3f(step));
    sum += weights.x * weights.y * weights.z * NAMESamples[(cell.z * cells.y + cell.y) * cells.x + cell.x];
  }
  return sum;
}
