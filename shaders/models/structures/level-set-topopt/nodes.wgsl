// What the level set's kernels know of each node, and of the boundary as a whole.

struct NodeData {
  upperBound: f32, // This bounds the level set, to keep the passive solid and a pad round each load and point support.
  signedVolume: f32, // This is the volume of the node's elements over the mean. It is negated outside the design domain.
}

// The two sums of a weighted mean.
struct WeightedMean {
  weight: f32,
  total: f32,
}

var<storage, read> nodeData: array<NodeData>;
