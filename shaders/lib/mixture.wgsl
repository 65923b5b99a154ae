// A mixture holds the labels and the volume fractions of the four heaviest phases of a cell. When it is stored, each
// slot is one word, with the label in the high half and the fraction in the low half.

struct Mixture {
  labels: vec4u,
  fractions: vec4f,
}

const WHOLE = 65535u;
const NO_LABEL = 65535u;
const NOTHING = Mixture(vec4u(NO_LABEL), vec4f(0));

fn unpackMixture(words: vec4u) -> Mixture {
  return Mixture(words >> vec4u(16), vec4f(vec4i(words & vec4u(WHOLE))) * (1 / f32(WHOLE)));
}

fn packParts(labels: vec4u, parts: vec4u) -> vec4u {
  return (select(labels, vec4u(NO_LABEL), parts == vec4u(0)) << vec4u(16)) | parts;
}

fn partsOf(fractions: vec4f) -> vec4u {
  return vec4u(saturate(fractions) * f32(WHOLE) + 0.5);
}

fn packMixture(mixture: Mixture) -> vec4u {
  return packParts(mixture.labels, partsOf(mixture.fractions));
}

// Scales the fractions to fill the cell. The heaviest takes what rounding leaves, so that they sum to exactly 1.
fn packFilled(mixture: Mixture) -> vec4u {
  let heaviest = heaviestOf(mixture.fractions);
  let others = select(partsOf(mixture.fractions / dot(mixture.fractions, vec4f(1))), vec4u(0), heaviest);
  return packParts(mixture.labels, select(others, vec4u(WHOLE - dot(others, vec4u(1))), heaviest));
}

fn largestOf(numbers: vec4f) -> f32 {
  return max(max(numbers.x, numbers.y), max(numbers.z, numbers.w));
}

// The result is true in the first slot that has the largest number, and in no other.
fn heaviestOf(numbers: vec4f) -> vec4<bool> {
  let tied = numbers == vec4f(largestOf(numbers));
  return tied & !vec4(false, tied.x, tied.x | tied.y, tied.x | tied.y | tied.z);
}

fn labelIn(mixture: Mixture, slot: vec4<bool>) -> u32 {
  let labels = select(vec4u(0), mixture.labels, slot);
  return labels.x | labels.y | labels.z | labels.w;
}

fn ownerOf(mixture: Mixture) -> u32 {
  return labelIn(mixture, heaviestOf(mixture.fractions));
}

fn runnerUpOf(mixture: Mixture) -> u32 {
  return labelIn(mixture, heaviestOf(select(mixture.fractions, vec4f(-1), heaviestOf(mixture.fractions))));
}

fn fractionOf(mixture: Mixture, label: u32) -> f32 {
  return dot(select(vec4f(0), mixture.fractions, mixture.labels == vec4u(label)), vec4f(1));
}

// Gives total + weight * other. A label that finds no free slot pushes out a lighter one, or is dropped. No volume ever
// passes from one label to another.
fn addMixture(total: Mixture, other: Mixture, weight: f32) -> Mixture {
  var sum = total;
  var unplaced = weight * other.fractions;
  @unroll for (var k = 0; k < 4; k++) {
    let same = total.labels == vec4u(other.labels[k]);
    sum.fractions += select(vec4f(0), vec4f(unplaced[k]), same);
    unplaced[k] = select(unplaced[k], 0, any(same));
  }
  while (largestOf(unplaced) > -largestOf(-sum.fractions)) {
    let newcomer = heaviestOf(unplaced);
    let lightest = heaviestOf(-sum.fractions);
    sum.labels = select(sum.labels, vec4u(labelIn(other, newcomer)), lightest);
    sum.fractions = select(sum.fractions, vec4f(largestOf(unplaced)), lightest);
    unplaced = select(unplaced, vec4f(0), newcomer);
  }
  return sum;
}
