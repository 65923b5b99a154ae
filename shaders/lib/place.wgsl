// This says where the centres of a grid's cells are in the domain.

struct Places {
  first: vec3f,
  spacing: vec3f,
}

var<uniform> places: Places;

fn pointOf(cell: vec3i) -> vec3f {
  return places.first + places.spacing * vec3f(cell);
}
