// The derivatives of the objective and of the constraint with respect to one variable. Operators that are linear, such as
// the filter, take the two as a vec2f.
struct Sensitivity {
  objective: f32,
  constraint: f32,
}

fn scaleSensitivity(factor: f32, sensitivity: Sensitivity) -> Sensitivity {
  return Sensitivity(factor * sensitivity.objective, factor * sensitivity.constraint);
}

fn addSensitivities(a: Sensitivity, b: Sensitivity) -> Sensitivity {
  return Sensitivity(a.objective + b.objective, a.constraint + b.constraint);
}
