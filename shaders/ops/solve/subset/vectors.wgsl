// A kernel fills these vectors to pose a system on a subset, and another reads the solution.
var<storage, read_write> solution: array<f32>;
var<storage, read_write> rightSide: array<f32>;
var<storage, read_write> diagonal: array<f32>;
