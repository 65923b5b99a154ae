// The front as closed loops of equally many markers. `curve` holds all their positions, and then all their tangents dz.

struct Loops {
  length: u32,
  markers: u32, // This counts those of all loops.
}

var<uniform> loops: Loops;
var<storage, read> curve: array<vec2f>;
var<storage, read_write> markersFailed: atomic<u32>;

fn firstOfLoop(marker: u32) -> u32 {
  return marker - marker % loops.length;
}

fn nextInLoop(marker: u32) -> u32 {
  return firstOfLoop(marker) + (marker + 1) % loops.length;
}

fn tangentAt(marker: u32) -> vec2f {
  return curve[loops.markers + marker];
}

// Evaluates Hermite's cubic from a marker to the next, for t from 0 to 1.
fn pointAfter(marker: u32, t: f32) -> vec2f {
  let chord = curve[nextInLoop(marker)] - curve[marker];
  let bend = (1 - t) * (tangentAt(marker) - chord) - t * (tangentAt(nextInLoop(marker)) - chord);
  return curve[marker] + (t * chord + t * (1 - t) * bend);
}

// Says that markers cannot follow the front through this step.
fn noteFailure() {
  atomicStore(&markersFailed, 1);
}
