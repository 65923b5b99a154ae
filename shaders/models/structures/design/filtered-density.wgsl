// The filtered density H x / H 1 of each element, for the design variables x and the filter's matrix H.

struct FilteredElement {
  minDensity: f32, // The passive solid covers this much of the element.
  maxDensity: f32, // The design domain covers this much.
  volume: f32,
  filterWeight: f32, // This is H 1.
}

var<storage, read> elements: array<FilteredElement>;
var<storage, read> filtered: array<f32>; // This is H x.

fn filteredDensity(index: u32) -> f32 {
  return saturate(filtered[index] / elements[index].filterWeight);
}

// The design controls only the part of an element that the drawing leaves open, so 0 and 1 stand for its two bounds.
fn withinBounds(element: FilteredElement, value: f32) -> f32 {
  return mix(element.minDensity, element.maxDensity, value);
}

fn isDesignable(element: FilteredElement) -> bool {
  return element.maxDensity > element.minDensity;
}
