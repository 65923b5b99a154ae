// The vector that an operator's `rowTimesOperand` multiplies.
var<storage, read> operand: array<Row>;
