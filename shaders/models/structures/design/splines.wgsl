// The B-splines, of degree 3 or less, that do not vanish at one parameter value. The CPU tabulates them.
struct BasisValues {
  values: vec4f,
  first: f32, // This is the index of the first of them.
}
