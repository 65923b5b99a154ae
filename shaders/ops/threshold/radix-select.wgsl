// Keeps an exact number of cells, by radix selection.
// Each cell has a distinct 64-bit key: its score, then its index reversed. Every round fixes one more
// byte of the smallest key that is kept, from a histogram of the cells that match the bytes fixed so far.
#include "ops/threshold/cell-access.wgsl"

struct Selection {
  searching: u32,
  bytesFixed: u32,
  minKey: vec2u,
  missing: u32, // This many of the matching cells are still to be kept.
}

struct Candidates {
  cells: u32,
}

var<uniform> candidates: Candidates;
var<uniform> targetVolume: f32;
var<uniform> selection: Selection;
var<storage, read> weights: array<u32>;
var<storage, read_write> nextSelection: Selection;
var<storage, read_write> histogram: array<atomic<u32>, 256>;

// The bits of a float are reordered so that they compare as unsigned integers in the order of the floats.
fn keyOf(cell: u32) -> vec2u {
  let bits = bitcast<u32>(select(-1e30, scoreOf(cell), openFractionOf(cell) > 0));
  return vec2u(select(bits | 0x80000000u, ~bits, bits >= 0x80000000u), ~cell);
}

fn weightOf(cell: u32) -> u32 {
  var weight = 1u;
  if (HAS_WEIGHTS) {
    weight = weights[cell];
  }
  return weight;
}

fn shiftOfByte(byte: u32) -> u32 {
  return 24 - 8 * (byte % 4);
}

fn matchesSoFar(key: vec2u) -> bool {
  let differences = countLeadingZeros(key ^ selection.minKey);
  return differences.x + select(0, differences.y, differences.x == 32) >= 8 * selection.bytesFixed;
}

fn beginSelection(item: u32) {
  let count = u32(round(targetVolume));
  let searching = count > 0;
  nextSelection = Selection(u32(searching), 0, vec2u(select(0xffffffffu, 0u, searching)), count);
}

// Neighbours mostly share a digit, so a run of equal ones takes one atomic.
fn countDigits(run: u32) {
  var digit = 0u;
  var count = 0u;
  for (var cell = run * RUN; cell < min((run + 1) * RUN, candidates.cells); cell++) {
    let key = keyOf(cell);
    if (!matchesSoFar(key)) {
      continue;
    }
    let next = (key[selection.bytesFixed / 4] >> shiftOfByte(selection.bytesFixed)) & 255;
    if (next != digit && count > 0) {
      atomicAdd(&histogram[digit], count);
      count = 0;
    }
    digit = next;
    count += weightOf(cell);
  }
  if (count > 0) {
    atomicAdd(&histogram[digit], count);
  }
}

fn chooseDigit(item: u32) {
  var state = nextSelection;
  if (state.searching == 0) {
    return;
  }
  var chosen = false;
  for (var digit = 255; digit >= 0; digit--) {
    let count = atomicExchange(&histogram[digit], 0);
    if (!chosen && count >= state.missing) {
      chosen = true;
      state.minKey[state.bytesFixed / 4] |= u32(digit) << shiftOfByte(state.bytesFixed);
      state.searching = u32(count > state.missing);
    } else if (!chosen) {
      state.missing -= count;
    }
  }
  state.bytesFixed++;
  nextSelection = state;
}

fn keepCell(cell: u32) {
  let key = keyOf(cell);
  let minKey = selection.minKey;
  let kept = key.x > minKey.x || (key.x == minKey.x && key.y >= minKey.y);
  setFraction(cell, f32(kept));
}
