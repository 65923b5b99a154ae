// A node holds its row of the matrices of assemble.ts. They are divided by its inertia already, since the raw entries
// span many decades. The inertia is the lumped mass weighted by the density a. The links from `firstLink` up to `endLink`
// are the row's entries off the diagonal, as in compressed sparse rows.
struct Node {
  point: vec2f,
  reaction: f32, // reaction / (eps^2 inertia)
  forcing: f32, // mass / inertia
  mass: f32, // in the units of the conserved sum
  rate: f32, // the sum of the magnitudes of its row, which bounds the stable step, or 0 if the node is pinned
  firstLink: u32,
  endLink: u32,
}

struct Link {
  node: u32,
  weight: f32, // coupling / inertia
}

var<storage, read> nodes: array<Node>;
var<storage, read> links: array<Link>;
