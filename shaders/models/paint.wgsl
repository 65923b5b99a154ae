// Lays ink on a field of shares, or takes it off.

var<storage, read> ink: array<f32>;
var<storage, read_write> shares: array<f32>;

fn add(cell: u32) {
  shares[cell] = max(shares[cell], ink[cell]);
}

fn erase(cell: u32) {
  shares[cell] = min(shares[cell], 1 - ink[cell]);
}

fn roundShare(cell: u32) {
  shares[cell] = f32(shares[cell] >= 0.5);
}
