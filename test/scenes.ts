export const BLOB = [
  { type: 'ellipse', center: [0.45, 0.5], radii: [0.3, 0.17], rotation: 20 },
  {
    type: 'stroke',
    points: [
      [0.5, 0.5],
      [0.7, 0.3],
      [0.8, 0.55],
    ],
    width: 0.16,
  },
];

export function sceneOf(model = 'mbo', more = {}) {
  return {
    format: 'meniscus',
    version: 1,
    model,
    domain: { min: [0, 0], max: [1, 1], cells: [64, 64] },
    shapes: BLOB,
    ...more,
  };
}

export function disc(x, y, radius, more = {}) {
  return { type: 'ball', center: [x, y], radius, ...more };
}
