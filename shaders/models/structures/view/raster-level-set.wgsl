// The level set of a part that is laid on a raster.
var<storage, read> laid: array<vec4f>;

fn levelAt(index: u32) -> f32 {
  return laid[index].x;
}
