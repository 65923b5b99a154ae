// A mode's multiplier is the product of one of these for each axis.
struct Factor {
  wavenumber: f32,
  decay: f32, // This is exp(-dt k²) / nodes, or 0 for a mode that is dropped.
  deconvolution: f32, // This is 1 over the transform of the NUFFT's spreading window.
  unused: f32,
}
