import {
  Box,
  Brush,
  Circle,
  Eraser,
  Globe,
  Hand,
  Lasso,
  Locate,
  type LucideIcon,
  MousePointer2,
  Pentagon,
  Rotate3d,
  Square,
} from 'lucide-react';
import { boundsOf } from '../../src/geometry/polygons.ts';
import type { Point } from '../../src/geometry/types.ts';
import { distance } from '../../src/geometry/vectors.ts';
import type { Shape } from '../../src/index.ts';
import { rounded } from '../../src/messages/wording.ts';
import type { ToolName } from '../state/store.ts';

/** A drag holds the pointer's path so far, in the domain's units. */
export interface Drag {
  readonly path: Point[];
  readonly brushWidth: number;
  /** With Shift held, the shape is a circle or a square. */
  readonly even: boolean;
  /** If the shape is to become a round solid, an ellipse is a ball about the first point. */
  readonly round: boolean;
}

export interface Tool {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly inSpace?: Pick<Tool, 'label' | 'icon'>;
  readonly key: string;
  /** A brush has a width, and always adds or always erases. The other tools can do either. */
  readonly brush?: 'add' | 'subtract';
  /** Returns the shape of a drag, once it has one. A tool without this moves a shape or the view. */
  shapeOf?(drag: Drag): Shape | undefined;
}

function stroke({ path, brushWidth }: Drag): Shape {
  return { type: 'stroke', points: path, width: brushWidth };
}

function corners({ path, even }: Drag): { min: number[]; max: number[] } | undefined {
  const from = path[0];
  const to = path[path.length - 1];
  const sides = to.map((end, axis) => end - from[axis]);
  const longest = Math.max(...sides.map(Math.abs));
  const end = even ? sides.map((side, axis) => from[axis] + (side < 0 ? -longest : longest)) : to;
  return end.some((coordinate, axis) => coordinate === from[axis]) ? undefined : boundsOf([from, end]);
}

function ellipse(drag: Drag): Shape | undefined {
  const radius = rounded(distance(drag.path[0], drag.path[drag.path.length - 1]), 4);
  if (drag.round) return radius > 0 ? { type: 'ball', center: drag.path[0], radius } : undefined;
  const box = corners(drag);
  if (!box) return undefined;
  const center = box.min.map((low, axis) => (low + box.max[axis]) / 2);
  const radii = box.min.map((low, axis) => (box.max[axis] - low) / 2);
  return drag.even ? { type: 'ball', center, radius: radii[0] } : { type: 'ellipse', center, radii };
}

function box(drag: Drag): Shape | undefined {
  const bounds = corners(drag);
  return bounds && { type: 'box', ...bounds };
}

function lasso({ path }: Drag): Shape | undefined {
  return path.length > 2 ? { type: 'polygon', points: path } : undefined;
}

export const TOOLS: Record<ToolName, Tool> = {
  select: { label: 'Select and move', icon: MousePointer2, key: 'V' },
  brush: { label: 'Brush', icon: Brush, key: 'B', brush: 'add', shapeOf: stroke },
  eraser: { label: 'Eraser', icon: Eraser, key: 'E', brush: 'subtract', shapeOf: stroke },
  lasso: { label: 'Lasso', icon: Lasso, key: 'L', shapeOf: lasso },
  polygon: { label: 'Polygon', icon: Pentagon, key: 'N', shapeOf: ({ path }) => ({ type: 'polygon', points: path }) },
  ellipse: { label: 'Ellipse', icon: Circle, inSpace: { label: 'Ball', icon: Globe }, key: 'O', shapeOf: ellipse },
  box: { label: 'Box', icon: Square, inSpace: { label: 'Box', icon: Box }, key: 'R', shapeOf: box },
  point: { label: 'Point', icon: Locate, key: 'P', shapeOf: ({ path }) => ({ type: 'point', at: path[0] }) },
  pan: { label: 'Pan', icon: Hand, inSpace: { label: 'Orbit', icon: Rotate3d }, key: 'H' },
};
