import { disc, sceneOf } from '../scenes.ts';

export const CIRCLE = sceneOf('mbo', {
  title: 'A circle',
  shapes: [disc(0.5, 0.5, 0.35)],
  params: { dt: 0.001 },
  stop: { steps: 40 },
});

/** These are the points of a short stroke, for `drag`. */
export const DAB = [
  [0.3, 0.3],
  [0.34, 0.24],
];
