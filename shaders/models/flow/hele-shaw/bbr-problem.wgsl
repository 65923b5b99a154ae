// States the linear problem of a BBR step, in cell units, with the Dirichlet condition u = 1 on the source:
//     (γ / dt) dry u - Δu = max(w, 0) / dt

struct Rates {
  absorption: f32, // This is γ h² / dt.
  release: f32, // This is h² / dt.
}

var<uniform> rates: Rates;
var<storage, read> source: array<f32>; // This is the source's level set.
var<storage, read> excess: array<f32>;

// There is no second Dirichlet set, since the scheme has no sharp front.
fn dirichletLevelSets(index: u32) -> vec2f {
  return vec2f(-source[index], -1);
}

fn dirichletValues(index: u32) -> vec2f {
  return vec2f(1, 0);
}

fn poissonAbsorption(index: u32) -> f32 {
  return select(0, rates.absorption, excess[index] < 0);
}

fn poissonSource(index: u32) -> f32 {
  return rates.release * max(excess[index], 0);
}
