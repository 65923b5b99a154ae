// Makes a field that is linear in the weights of phases 1 and 2.
struct Blend {
  factors: vec3f, // These multiply the weights of phases 0, 1 and 2.
}

var<uniform> blend: Blend;
var<storage, read> first: array<f32>;
var<storage, read> second: array<f32>;
var<storage, read_write> blended: array<f32>;

fn blendCell(index: u32) {
  blended[index] = dot(blend.factors, vec3f(1 - first[index] - second[index], first[index], second[index]));
}
