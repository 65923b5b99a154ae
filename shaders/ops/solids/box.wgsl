struct Box {
  low: vec3f,
  high: vec3f,
}

var<uniform> box: Box;

fn distancesAt(place: vec3f) -> vec3f {
  return max(box.low - place, place - box.high);
}
