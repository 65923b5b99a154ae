// The drawing bounds the volume fraction of each element, whatever the design is.
struct ElementBounds {
  minFraction: f32, // The passive solid covers this much of the element.
  maxFraction: f32, // The design domain covers this much.
  volume: f32,
}
