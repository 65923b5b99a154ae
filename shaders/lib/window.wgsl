// A window is a rectangle of an array that is laid out in lines of `stride` items.
struct Window {
  first: vec2u, // item in a line, and line
  end: vec2u,
  stride: u32,
}
