// A node's row of the stiffness, already divided by its mass, since raw weights span many decades.
struct Node {
  point: vec2f,
  reaction: f32, // M(-1) / (eps^2 M1)
  forcing: f32, // M0 / M1
  mass: f32, // M0, in the units of the conserved sum
  rate: f32, // sum of |K| / M1, and 0 if it is pinned
  first: u32, // of its links
  end: u32,
}

struct Link {
  node: u32,
  weight: f32, // -K / M1
}

var<storage, read> nodes: array<Node>;
var<storage, read> links: array<Link>;
