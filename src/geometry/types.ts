// These plain types are defined beside the operators that make them. The layers above take them from here.
export type { Bounds } from '../../gpu/core/grid.ts';
export type { Curve, Point } from '../../gpu/ops/contour/panels.ts';
export type { Mesh } from '../../gpu/ops/surface/surface.ts';
