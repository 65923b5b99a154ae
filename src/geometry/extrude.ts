import earcut from 'earcut';
import { joined } from './meshes.ts';
import { boundsOf, type Polygons, signedArea } from './polygons.ts';
import type { Mesh, Point } from './types.ts';

/** Makes a watertight plate of polygons, from z = 0 up to `thickness`. */
export function extrude(polygons: Polygons, thickness: number): Mesh {
  const outers = polygons.filter((loop) => signedArea(loop) > 0).sort((a, b) => signedArea(a) - signedArea(b));
  const holes = polygons.filter((loop) => signedArea(loop) < 0);
  const owners = holes.map((hole) =>
    outers.find((outer) => signedArea(outer) > -signedArea(hole) && encloses(outer, hole[0])),
  );
  return joined(
    outers.map((outer) => plateOf([outer, ...holes.filter((_, index) => owners[index] === outer)], thickness)),
  );
}

function encloses(loop: readonly Point[], [x, y]: Point): boolean {
  return loop.reduce((inside, [ax, ay], index) => {
    const [bx, by] = loop[(index + 1) % loop.length];
    return inside !== (ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay));
  }, false);
}

/** The first loop is the outer one. The bottom's vertices come first, and then the top's. */
function plateOf(loops: Polygons, thickness: number): Mesh {
  const points = loops.flat();
  const starts = loops.map((_, index) => loops.slice(0, index).reduce((sum, loop) => sum + loop.length, 0));
  const { min, max } = boundsOf(points);
  // Earcut would drop collinear points, and leave a crack. So the triangles are found from slightly perturbed points.
  const perturbed = points
    .flat()
    .map((at, index) => at - min[index % 2] + 1e-10 * (max[0] - min[0]) * Math.sin(index * index));
  const cap = earcut(perturbed, starts.slice(1));
  const top = points.length;
  const walls = loops.flatMap((loop, index) =>
    loop.flatMap((_, corner) => {
      const here = starts[index] + corner;
      const next = starts[index] + ((corner + 1) % loop.length);
      return [here, next, top + next, here, top + next, top + here];
    }),
  );
  return {
    vertices: Float64Array.from([0, thickness].flatMap((z) => points.flatMap(([x, y]) => [x, y, z]))),
    triangles: Uint32Array.from([...cap.toReversed(), ...cap.map((vertex) => vertex + top), ...walls]),
  };
}
