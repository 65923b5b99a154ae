// Through this struct a step tells the scheduler how the run is going, with no read-back.

struct Progress {
  steps: u32,
  endedAt: u32,
  hasConverged: u32,
  present: atomic<u32>,
  fault: atomic<u32>,
  goodSteps: u32,
}

var<storage, read_write> progress: Progress;
var<private> markedPresent: bool;

// Says that something is left of the shape after this step.
fn markPresent() {
  if (!markedPresent) {
    atomicStore(&progress.present, 1);
    markedPresent = true;
  }
}

// Says that later steps will change nothing. Only a pass over one item may call this.
fn markConverged() {
  progress.hasConverged = 1;
}

// Says that the run's results are void from here on. The model gives each code its message.
fn raiseFault(code: u32) {
  if (!hasFailed()) {
    atomicMax(&progress.fault, code);
  }
}

fn hasFailed() -> bool {
  return atomicLoad(&progress.fault) != 0;
}
