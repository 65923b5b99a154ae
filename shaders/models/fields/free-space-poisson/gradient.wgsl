// Builds up the length of the gradient one component at a time, starting from zero.

var<storage, read> component: array<f32>;
var<storage, read_write> magnitude: array<f32>;

fn addComponent(index: u32) {
  magnitude[index] = length(vec2f(magnitude[index], component[index]));
}
