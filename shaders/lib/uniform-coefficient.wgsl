// A coefficient that is a plain number. NAME is replaced by its name.

struct NAMEHolder {
  value: f32,
}

var<uniform> NAMENumber: NAMEHolder;

fn NAME(point: vec3f, t: f32) -> f32 {
  return NAMENumber.value;
}
