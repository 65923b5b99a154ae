// The operators need the same arithmetic, so it is defined in their layer. The layers above take it from here.
export { between, cross, distance, dot, minus, plus, scaled, solve, type Vector } from '../../gpu/core/vectors.ts';
