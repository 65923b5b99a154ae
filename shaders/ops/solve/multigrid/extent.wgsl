// The box round an operator's unknowns, along x and along the last axis.

// The largest of these are (-least, most).
fn term(row: u32) -> vec4f {
  let node = cellAt(row);
  let place = vec2f(vec2i(node.x, node[DIMENSIONS - 1]));
  return select(vec4f(-1e9), vec4f(-place, place), smoothingScale(row) > 0);
}
