// Stores the result of a blur, or with ADDS adds it to what is there.

var<storage, read_write> destination: array<f32>;

fn keepBlurred(index: u32, value: f32) {
  if (ADDS) {
    destination[index] += value;
  } else {
    destination[index] = value;
  }
}

fn endStretch() {
}
