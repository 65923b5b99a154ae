import { InputError } from '../../../messages/errors.ts';
import type { Domain, Shape } from '../../../scene/scene.ts';
import { Basis } from '../design/splines.ts';
import { pointText } from '../problem/layout.ts';
import { Patch } from './patch.ts';

export interface ControlNet {
  /** This is the patch of the drawn control points. */
  readonly net: Patch;
  /** This is the same shape, refined to a knot span for each cell of the domain. */
  readonly patch: Patch;
  /** If control points are missing, this is the error message that says so. */
  readonly lacks?: string;
}

interface ControlPoint {
  readonly point: number[];
  readonly weight: number;
}

/** The Jacobian is tested at one more than this many parameter values along each direction. */
const FOLD_SAMPLES = 64;

/** Makes the patch of the drawn control points, in rows of `netWidth`. Until they make two whole rows, it is the box. */
export function controlNetOf(
  domain: Domain,
  shapes: readonly Shape[],
  { netWidth, degree }: { netWidth: number; degree: number },
): ControlNet {
  const { cells = [] } = domain;
  const drawn = shapes.map((shape) => controlPointOf(domain, shape));
  const missing = Math.max(2, Math.ceil(drawn.length / netWidth)) * netWidth - drawn.length;
  const controls = missing > 0 ? cornersOf(domain) : drawn;
  const counts = missing > 0 ? [2, 2] : [netWidth, drawn.length / netWidth];
  const bases = counts.map((count) => new Basis(Math.min(degree, count - 1), Math.max(1, count - degree)));
  checkRefinable(bases, cells);
  const points = controls.map(({ point }) => point);
  const weights = controls.map(({ weight }) => weight);
  const net = new Patch(bases, points, weights);
  checkUnfolded(net);
  const lacks = `shapes: the net has ${drawn.length} control points, in rows of ${netWidth}. Place ${missing} more, or change netWidth.`;
  return {
    net,
    patch: net.refined(cells.map((spans) => new Basis(degree, spans))),
    lacks: missing > 0 && drawn.length > 0 ? lacks : undefined,
  };
}

function controlPointOf({ min, max }: Domain, shape: Shape): ControlPoint {
  if (shape.type !== 'point' || shape.op === 'subtract') {
    throw new InputError(
      'shapes: a control point must be a point. Place it with the point tool, and select it to delete it.',
    );
  }
  if (shape.at.some((at, axis) => at < min[axis] || at > max[axis])) {
    throw new InputError(
      `shapes: the control point at ${pointText(shape.at)} is not in the box. Move it in, or enlarge the domain.`,
    );
  }
  return { point: shape.at, weight: shape.weight ?? 1 };
}

function cornersOf({ min, max }: Domain): ControlPoint[] {
  return [min, [max[0], min[1]], [min[0], max[1]], max].map((point) => ({ point, weight: 1 }));
}

/** The refined knots must include those of the net, or the shape would change. */
function checkRefinable(bases: readonly Basis[], cells: readonly number[]): void {
  const axis = bases.findIndex(({ spans }, each) => cells[each] % spans !== 0);
  if (axis < 0) return;
  const { spans } = bases[axis];
  const size = bases.map(({ count }) => count).join(' x ');
  throw new InputError(
    `domain.cells: a net of ${size} has ${spans} spans along its ${axis === 0 ? 'rows' : 'columns'}, and ${cells[axis]} is no multiple of that. Use ${spans * Math.ceil(cells[axis] / spans)}.`,
  );
}

/** The Jacobian must have one sign throughout: the patch may be a mirror image, but may not fold. */
function checkUnfolded(net: Patch): void {
  const samples = Array.from({ length: FOLD_SAMPLES + 1 }, (_, step) => (step + 0.01) / (FOLD_SAMPLES + 0.02));
  const parameters = samples.flatMap((eta) => samples.map((xi) => [xi, eta]));
  const determinants = parameters.map((at) => net.jacobianOf(net.shapeFunctionsAt(at)).determinant);
  const mean = determinants.reduce((a, b) => a + b) / determinants.length;
  const folded = determinants.findIndex((determinant) => !(determinant / mean > 1e-6));
  if (folded < 0) return;
  throw new InputError(
    `shapes: the patch folds over near ${pointText(net.pointAt(parameters[folded]))}. Move the control points back, so that their rows and columns keep their order.`,
  );
}
