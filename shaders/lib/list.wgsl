// The length of a list lives on the GPU. It is laid out so that it is also the argument of an indirect dispatch.
struct List {
  groups: vec3u,
  count: u32,
}

fn listOf(count: u32) -> List {
  let groups = (count + LIST_LANES - 1) / LIST_LANES;
  let rows = max(1u, (groups + ROW_GROUPS - 1) / ROW_GROUPS);
  return List(vec3u((groups + rows - 1) / rows, rows, 1), count);
}
