// Indexes the grid that is one multigrid level below `grid`.

struct CoarseGrid {
  nodes: vec3u,
}

var<uniform> coarseGrid: CoarseGrid;

fn coarseNodeAt(index: u32) -> vec3i {
  let row = index / coarseGrid.nodes.x;
  let layer = select(0, row / coarseGrid.nodes.y, DIMENSIONS > 2);
  return vec3i(vec3u(index - row * coarseGrid.nodes.x, row - layer * coarseGrid.nodes.y, layer));
}

fn coarseIndexOf(node: vec3i) -> u32 {
  return (u32(node.z) * coarseGrid.nodes.y + u32(node.y)) * coarseGrid.nodes.x + u32(node.x);
}
