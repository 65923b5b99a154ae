// An operator's `rowTimesOperand` multiplies this vector.
var<storage, read> operand: array<Row>;
// In an array of several vectors, the operand starts here. Only the operators of an eigenproblem need to heed this.
var<private> operandStart: u32;
