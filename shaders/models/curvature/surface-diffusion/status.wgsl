// What the layers have in common. Numbers that are not negative are kept as their bits, which are in the same order.
struct Status {
  fastest: atomic<u32>, // in this sub-step
  sharpest: atomic<u32>, // the greatest curvature
  isThin: atomic<u32>, // somewhere a neck or a gap is so thin that the bodies may have changed
  isStale: atomic<u32>, // bodies of two layers touch, or a level set is far from being a distance
  nearness: atomic<u32>, // 16 less the narrowest gap between two bodies of one layer
}

var<storage, read_write> status: Status;
