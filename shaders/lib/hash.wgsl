// Mixes the bits of a word, for random numbers that repeat.
fn hashOf(word: u32) -> u32 {
  let once = (word ^ (word >> 16)) * 0x85ebca6bu;
  let twice = (once ^ (once >> 13)) * 0xc2b2ae35u;
  return twice ^ (twice >> 16);
}
