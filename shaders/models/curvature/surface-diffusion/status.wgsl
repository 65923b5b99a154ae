// All layers report to these flags and maxima. A float that is not negative is kept as its bits, which sort as it does.
struct Status {
  maxSpeed: atomic<u32>, // This is reset in each sub-step.
  maxCurvature: atomic<u32>, // This is reset in each step.
  isThin: atomic<u32>, // Somewhere a neck or a gap is so thin that the bodies may have changed.
  isStale: atomic<u32>, // Bodies of two layers touch, or a level set is far from being a distance.
  nearness: atomic<u32>, // This is 16 less the narrowest gap between two bodies of one layer, so 0 means none is near.
}

var<storage, read_write> status: Status;
