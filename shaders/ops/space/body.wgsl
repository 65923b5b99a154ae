// These shaders draw a lit body, its shadow, and its section on the slice. Its colour is the caller's
// `fn colourAt(place) -> vec3f`, and it is displaced by the caller's `fn shiftAt(place) -> vec3f`.
#include "ops/space/vertex.wgsl"
#include "ops/space/view.wgsl"

struct Body {
  shadow: vec4f,
  origin: vec3f, // the point of the place 0
  opacity: f32,
  cell: vec3f,
  gloss: f32,
}

struct Varyings {
  @builtin(position) @invariant position: vec4f,
  @location(0) point: vec3f,
  @location(1) normal: vec3f,
  @location(2) place: vec3f,
}

var<uniform> body: Body;
var<storage, read> vertices: array<Vertex>;

fn pointOfVertex(vertex: u32) -> vec3f {
  return body.origin + body.cell * vertices[vertex].place + shiftAt(vertices[vertex].place);
}

@vertex fn skinVertex(@builtin(vertex_index) vertex: u32) -> Varyings {
  let point = pointOfVertex(vertex);
  return Varyings(project(point), point, unpackNormal(vertices[vertex].normal), vertices[vertex].place);
}

@vertex fn shadowVertex(@builtin(vertex_index) vertex: u32) -> Varyings {
  let point = pointOfVertex(vertex);
  return Varyings(project(vec3f(point.xy, -view.half.z)), point, vec3f(0), vec3f(0));
}

@vertex fn sliceVertex(@builtin(vertex_index) vertex: u32) -> Varyings {
  let point = pointOnSlice(SLICE_EXTENT * cornerOfSquare(vertex));
  return Varyings(project(point), point, vec3f(0), (point - body.origin) / body.cell);
}

// The light comes from a key light above and to the left of the eye, from a weak one opposite, and from the sky. The rim
// is brighter and more opaque.
@fragment fn litSkin(varyings: Varyings) -> @location(0) vec4f {
  if (isCutAway(varyings.point)) {
    discard;
  }
  let normal = varyings.normal / max(length(varyings.normal), 1e-6);
  let toEye = normalize(view.eye - varyings.point);
  let key = normalize(0.75 * view.up - 0.55 * view.right - 0.6 * view.forward);
  let fill = normalize(0.8 * view.right - 0.2 * view.up - 0.4 * view.forward);
  let light = 0.42 + 0.1 * normal.z + 0.52 * saturate(dot(normal, key)) + 0.2 * saturate(dot(normal, fill));
  let rim = pow(max(1e-6, 1 - saturate(dot(normal, toEye))), 3);
  let shine = body.gloss * (0.5 * pow(max(1e-6, dot(normal, normalize(key + toEye))), 48) + 0.18 * rim);
  let opacity = mix(body.opacity, 1, saturate(rim + shine));
  return premultiplied(vec4f(saturate(light * colourAt(varyings.place) + shine), opacity));
}

@fragment fn shadow(varyings: Varyings) -> @location(0) vec4f {
  if (isCutAway(varyings.point) | any(abs(varyings.point.xy) > view.half.xy)) {
    discard;
  }
  return premultiplied(body.shadow);
}

@fragment fn unlit(varyings: Varyings) -> @location(0) vec4f {
  if (isCutAway(varyings.point)) {
    discard;
  }
  return vec4f(0);
}

@fragment fn section(varyings: Varyings) -> @location(0) vec4f {
  return vec4f(colourAt(varyings.place - shiftAt(varyings.place) / body.cell), 1);
}
