// One cell of the raster on which a 2D part is drawn.
struct RasterCell {
  depth: f32, // This is the signed distance into the part, in raster cells, up to MAX_DEPTH.
  value: f32, // This is the value of the field that colours the part.
  opacity: f32, // Only a grey design has one.
  weight: f32, // This is 1 if an element has been drawn here, and otherwise 0.
}

const MAX_DEPTH = 4.0;
