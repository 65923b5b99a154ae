// Reports that there is a front, and whether it has outgrown its box or its buffer.
#include "lib/panel.wgsl"
#include "lib/progress.wgsl"

struct Limits {
  reach: f32,
  panels: u32,
}

var<uniform> limits: Limits;
var<storage, read> panels: array<Panel>;

fn guardPanel(item: u32) {
  if (item == 0) {
    markPresent();
  }
  if (any(abs(panels[item].start) > vec2f(limits.reach))) {
    raiseFault(OUTGROWN);
  }
  if (item + 1 == limits.panels) {
    raiseFault(TOO_INTRICATE);
  }
}
