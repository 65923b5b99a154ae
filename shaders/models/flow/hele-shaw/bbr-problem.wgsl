// (gamma / dt) dry u - Laplacian u = max(w, 0) / dt, with u = 1 on the source, in cell units.

struct Rates {
  absorption: f32,
  release: f32,
}

var<uniform> rates: Rates;
var<storage, read> source: array<f32>;
var<storage, read> excess: array<f32>;

fn setLevels(index: u32) -> vec2f {
  return vec2f(-source[index], -1);
}

fn setValues(index: u32) -> vec2f {
  return vec2f(1, 0);
}

fn absorptionAndSource(index: u32) -> vec2f {
  let w = excess[index];
  return vec2f(select(0, rates.absorption, w < 0), rates.release * max(w, 0));
}
