// These shaders draw what stands round the bodies: a ruled floor, the edges of the box, the slice with its frame, and
// other lines.
#include "ops/space/view.wgsl"

struct Stage {
  floor: vec4f,
  rule: vec4f,
  accent: vec4f,
  crossing: vec2f, // a point at which two rules cross
  interval: f32, // between rules
}

struct Flat {
  @builtin(position) position: vec4f,
  @location(0) point: vec2f,
}

struct Pen {
  colour: vec4f,
  width: f32,
}

var<uniform> stage: Stage;
var<uniform> pen: Pen;
var<storage, read> lineEnds: array<vec3f>;

// This keeps the edges and the floor clear of the surfaces that lie on the sides of the box.
const MARGIN = 1.002;

@vertex fn floorVertex(@builtin(vertex_index) vertex: u32) -> Flat {
  let point = view.half * vec3f(cornerOfSquare(vertex), -1);
  return Flat(project(point), point.xy);
}

@fragment fn ruledFloor(flat: Flat) -> @location(0) vec4f {
  let inRules = (flat.point - stage.crossing) / stage.interval;
  let pixelsAway = abs(inRules - round(inRules)) / fwidth(inRules);
  let ruled = 0.55 * saturate(view.lineWidth / 2 + 0.5 - min(pixelsAway.x, pixelsAway.y));
  return mix(premultiplied(stage.floor), premultiplied(stage.rule), ruled);
}

fn vertexOfLine(start: vec3f, end: vec3f, vertex: u32, width: f32) -> vec4f {
  let ends = mat2x4f(project(MARGIN * start), project(MARGIN * end));
  let along = normalize((ends[1].xy * ends[0].w - ends[0].xy * ends[1].w) * view.pixels + 1e-9);
  let corner = cornerOfSquare(vertex);
  let here = select(ends[0], ends[1], corner.x > 0);
  return here + vec4f(corner.y * vec2f(-along.y, along.x) * width / view.pixels * here.w, 0, 0);
}

@vertex fn edgeVertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
  let axis = vertex / 24;
  var start = vec3f(-1);
  start[(axis + 1) % 3] = f32((vertex / 6) & 1) * 2 - 1;
  start[(axis + 2) % 3] = f32((vertex / 6) & 2) - 1;
  var end = start;
  end[axis] = 1;
  // An edge between two sides that both face the eye would only run across the bodies.
  let facing = start * view.eye > view.half;
  let isInFront = facing[(axis + 1) % 3] & facing[(axis + 2) % 3];
  return select(vertexOfLine(view.half * start, view.half * end, vertex, view.lineWidth), vec4f(0, 0, 0, 1), isInFront);
}

@vertex fn frameVertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
  let corner = array(vec2f(-1, -1), vec2f(1, -1), vec2f(1, 1), vec2f(-1, 1))[vertex / 6];
  return vertexOfLine(pointOnSlice(corner), pointOnSlice(vec2f(-corner.y, corner.x)), vertex, view.lineWidth);
}

// The pane is moved a little towards the eye, so that it shows on a face that it lies in.
@vertex fn paneVertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
  return project(mix(pointOnSlice(cornerOfSquare(vertex)), view.eye, 0.001));
}

@vertex fn penVertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
  return vertexOfLine(lineEnds[vertex / 6 * 2], lineEnds[vertex / 6 * 2 + 1], vertex, pen.width);
}

@fragment fn penColour() -> @location(0) vec4f {
  return premultiplied(pen.colour);
}

@fragment fn ruleColour() -> @location(0) vec4f {
  return premultiplied(stage.rule);
}

@fragment fn accentColour() -> @location(0) vec4f {
  return premultiplied(stage.accent);
}

@fragment fn paneColour() -> @location(0) vec4f {
  return 0.09 * premultiplied(stage.accent);
}
