import type { Simulation } from '../../src/index.ts';
import { withSubject } from '../../src/simulation/render.ts';
import type { Presenter } from '../../src/view/presenter.ts';
import type { Frame } from '../../src/view/renderer.ts';

export function prefersReducedMotion(): boolean {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}

/** Shows a simulation on this page's display. The frame's viewport is measured in CSS pixels. */
export function present(presenter: Presenter, simulation: Simulation, frame: Frame): Promise<{ isAnimated: boolean }> {
  const display = { pixelRatio: devicePixelRatio, prefersReducedMotion: prefersReducedMotion() };
  return withSubject(simulation, (subject) => presenter.draw(subject, frame, display));
}
