// An exclusive prefix sum without barriers: sum each run, scan those sums, then scan each run from its start.

struct Scan {
  count: u32,
}

var<uniform> scan: Scan;
var<storage, read_write> values: array<u32>;
var<storage, read_write> runStarts: array<u32>;

fn endOfRun(run: u32) -> u32 {
  return min((run + 1) * RUN, scan.count);
}

fn sumRun(run: u32) {
  var total = 0u;
  for (var item = run * RUN; item < endOfRun(run); item++) {
    total += values[item];
  }
  runStarts[run] = total;
}

fn scanRun(run: u32) {
  var total = runStarts[run];
  for (var item = run * RUN; item < endOfRun(run); item++) {
    let value = values[item];
    values[item] = total;
    total += value;
  }
  if (endOfRun(run) == scan.count) {
    values[scan.count] = total;
  }
}
