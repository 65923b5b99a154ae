// What is filled to pose a system on a subset, and read once it is solved.
var<storage, read_write> solution: array<f32>;
var<storage, read_write> rightSide: array<f32>;
var<storage, read_write> diagonal: array<f32>;
