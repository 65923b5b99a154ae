// The vector that an operator's `rowTimesOperand` multiplies.
var<storage, read> operand: array<Row>;
// Where it starts, in an array of several. Only operators that are applied to blocks heed this.
var<private> operandStart: u32;
