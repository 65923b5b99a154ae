struct Plain {
  colour: vec3f,
}

var<uniform> plain: Plain;

fn colourAt(place: vec3f) -> vec3f {
  return plain.colour;
}
