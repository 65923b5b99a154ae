// Makes the terms of a reduction out of a function with another name.

fn term(item: u32) -> vec4f {
  return NAME(item);
}
