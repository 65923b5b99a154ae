// The terms of every level of a reduction but the first.
var<storage, read> partials: array<vec4f>;

fn term(item: u32) -> vec4f {
  return partials[item];
}
