#include "lib/progress.wgsl"

fn countStep(item: u32) {
  progress.steps++;
  progress.goodSteps += u32(!hasFailed());
  let present = atomicExchange(&progress.present, 0);
  if ((present == 0 || progress.hasConverged != 0) && progress.endedAt == 0) {
    progress.endedAt = progress.steps;
  }
}
