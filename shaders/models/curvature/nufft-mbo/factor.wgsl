// What one axis gives to the multiplier of a mode.
struct Factor {
  wavenumber: f32,
  decay: f32, // exp(-dt k^2) / nodes, and 0 for the modes that are dropped
  unwindow: f32, // 1 / the window's transform
  unused: f32,
}
