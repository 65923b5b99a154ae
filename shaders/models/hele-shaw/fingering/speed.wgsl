// V = -grad p . n. A finger stops short of where the fluid drains, since its speed would grow without bound.

struct Mobility {
  scale: f32, // of the pressure, over the cell size
}

var<uniform> mobility: Mobility;

fn seedValue(node: vec3i) -> f32 {
  let gradient = gradientAt(node);
  let speed = -mobility.scale * dot(pressureGradient(node), gradient) / max(length(gradient), 0.1);
  let fromSides = select(vec3i(1000), min(node, grid.cells - 1 - node), isAxis() & vec3(OPEN));
  let hasArrived = (outlet[indexOf(node)] < STANDOFF) | any(fromSides < vec3i(STANDOFF));
  return select(speed, min(speed, 0), hasArrived);
}
