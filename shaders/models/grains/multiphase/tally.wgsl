// Sums volumes and contacts by phase. The sums are integers, so they do not depend on the order of the threads.
#include "lib/grid.wgsl"
#include "lib/mixture.wgsl"

// The volume is a 64-bit sum of stored fractions, in the words `low` and `high`.
struct Tally {
  low: atomic<u32>,
  high: atomic<u32>,
  owned: atomic<u32>, // This is above 0 if the phase has the largest fraction of some cell.
  corners: atomic<u32>, // This and `owned` are found in corners.wgsl.
}

var<storage, read> phases: array<vec4u>;
var<storage, read_write> tallies: array<Tally>;
var<storage, read_write> contacts: array<atomic<u32>>; // This sums f_i f_j for each pair of phases.

// Contacts are summed in fixed point, in which this stands for 1.
const CONTACT_UNIT = 4096.0;

fn clearTally(label: u32) {
  atomicStore(&tallies[label].low, 0);
  atomicStore(&tallies[label].high, 0);
  atomicStore(&tallies[label].owned, 0);
  atomicStore(&tallies[label].corners, 0);
}

// A full cell has WHOLE parts. The low word overflows, and carries, if it held more than ~parts.
fn addVolume(label: u32, parts: u32) {
  if (parts > 0 && atomicAdd(&tallies[label].low, parts) > ~parts) {
    atomicAdd(&tallies[label].high, 1);
  }
}

// Gives a phase's volume in cells.
fn volumeOf(label: u32) -> f32 {
  return (f32(atomicLoad(&tallies[label].high)) * 0x1p32f + f32(atomicLoad(&tallies[label].low))) / f32(WHOLE);
}

// A thread takes RUN cells, and keeps its own sum for as long as one phase owns them, which spares most atomics.
fn tallyRun(run: u32) {
  var owner = 0u;
  var parts = 0u;
  for (var index = run * RUN; index < min((run + 1) * RUN, arrayLength(&phases)); index++) {
    let words = phases[index];
    let next = ownerOf(unpackMixture(words));
    if (next != owner) {
      addVolume(owner, parts);
      owner = next;
      parts = 0;
    }
    // Each word has a label in its upper 16 bits, and a fraction in its lower 16.
    let own = (words >> vec4u(16)) == vec4u(owner);
    parts += dot(select(vec4u(0), words & vec4u(WHOLE), own), vec4u(1));
    var others = unpackMixture(words);
    others.fractions = select(others.fractions, vec4f(0), own);
    while (largestOf(others.fractions) > 0) {
      let slot = heaviestOf(others.fractions);
      let label = labelIn(others, slot);
      addVolume(label, dot(select(vec4u(0), words & vec4u(WHOLE), slot), vec4u(1)));
      if (CONTACTS > 0) {
        let contact = largestOf(others.fractions) * fractionOf(unpackMixture(words), owner);
        atomicAdd(&contacts[max(owner, label) * CONTACTS + min(owner, label)], u32(CONTACT_UNIT * contact + 0.5));
      }
      others.fractions = select(others.fractions, vec4f(0), slot);
    }
  }
  addVolume(owner, parts);
}
