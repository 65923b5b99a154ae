// Each frame near an anchor is drawn as its columns, seen along the normal: the first as a long needle with a head.
#include "models/curvature/matrix-mbo/nodes.wgsl"

struct Anchor {
  place: vec3f, // in cells from the lowest corner
  cell: u32,
  normal: vec3f,
  radius: f32,
}

// These are the colours of the three columns.
struct Needles {
  first: vec4f,
  second: vec4f,
  third: vec4f,
}

var<uniform> needles: Needles;
var<storage, read> anchors: array<Anchor>;
var<storage, read> anchorOfCell: array<u32>;
var<storage, read> entries: array<f32>;

fn anchorAt(place: vec3f) -> Anchor {
  return anchors[anchorOfCell[indexOf(clamp(vec3i(place), vec3i(0), grid.cells - 1))]];
}

fn columnsAt(anchor: Anchor) -> mat3x3f {
  var columns: mat3x3f;
  @unroll for (var column = 0; column < SIZE; column++) {
    @unroll for (var row = 0; row < SIZE; row++) {
      columns[column][row] = entries[startOfEntry(row, column) + anchor.cell];
    }
    columns[column] -= dot(columns[column], anchor.normal) * anchor.normal;
  }
  return columns;
}

fn distanceToSegment(offset: vec3f, chord: vec3f) -> f32 {
  return length(offset - chord * saturate(dot(offset, chord) / max(dot(chord, chord), 1e-12)));
}

// Gives a glyph's colour, with its coverage as the alpha. The widths of a line and of its blurred edge are in radii.
fn glyphAt(place: vec3f, anchor: Anchor, columns: mat3x3f, width: f32, blur: f32) -> vec4f {
  var offset = (place - anchor.place) * grid.spacing / anchor.radius;
  offset -= dot(offset, anchor.normal) * anchor.normal;
  let shaft = distanceToSegment(offset + 0.6 * columns[0], 1.4 * columns[0]);
  var away = min(shaft, length(offset - 0.8 * columns[0]) - 0.9 * width);
  var colour = needles.first.rgb;
  @unroll for (var column = 1; column < SIZE; column++) {
    let aside = distanceToSegment(offset, 0.5 * columns[column]) + 0.1 * width;
    colour = select(colour, select(needles.second, needles.third, column == 2).rgb, aside < away);
    away = min(away, aside);
  }
  return vec4f(colour, select(0, saturate((width / 2 - away) / blur + 0.5), SIZE > 1));
}
