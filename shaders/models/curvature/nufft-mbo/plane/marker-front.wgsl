// Turns the markers into sources and panels, and decides when they must hand over to the contour.
#include "lib/list.wgsl"
#include "lib/panel.wgsl"
#include "models/curvature/nufft-mbo/plane/markers.wgsl"
#include "models/curvature/nufft-mbo/plane/sources.wgsl"

var<storage, read> roots: array<vec2f>;
var<storage, read_write> panels: array<Panel>;
var<storage, read_write> written: List;
var<storage, read_write> onFront: u32;
var<storage, read_write> tracking: u32;
var<storage, read_write> contouring: u32;

// The filter may move a marker this many node spacings off the front.
const LARGEST_SHIFT = 0.05;
// Markers may drift this far apart.
const WIDEST_GAP = REACH / 2;

// This is the trapezoidal rule, which is spectrally accurate on a smooth closed curve.
fn sourceOfMarker(marker: u32) {
  setSource(marker, curve[marker], tangentAt(marker));
  if (marker == 0) {
    written = listOf(loops.markers);
  }
}

fn panelOfMarker(marker: u32) {
  let next = nextInLoop(marker);
  panels[marker] = Panel(curve[marker], pointAfter(marker, 0.5), curve[next], marker, next);
  if (marker == 0) {
    written = listOf(loops.markers);
  }
  let tangent = tangentAt(marker);
  let isBlurred = abs(crossOf(tangent, curve[marker] - roots[marker])) > LARGEST_SHIFT * length(tangent);
  let isFolded = dot(tangent, tangentAt(next)) <= 0;
  if (isBlurred || isFolded || length(tangent) > WIDEST_GAP) {
    noteFailure();
  }
}

// A failure stays noted, so the contour takes this step and all later ones.
fn chooseMode(item: u32) {
  contouring = atomicLoad(&markersFailed);
  tracking = 1 - contouring;
  onFront = tracking;
}
