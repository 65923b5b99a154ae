import type { Marks } from '../models/core/viewing.ts';
import { framedBox, stillViewport } from '../view/framing.ts';
import { type Look, PALETTES } from '../view/look.ts';
import { type Pixels, renderPixels } from '../view/renderer.ts';
import { defaultSlice, type Slice } from '../view/slice.ts';
import type { Subject } from '../view/subject.ts';
import type { Camera } from '../view/viewport.ts';
import type { Simulation } from './simulation.ts';

/** A shot says how a 3D picture is taken. Without an orbiting camera it frames the whole box. */
export interface Shot {
  readonly orbit?: Camera;
  readonly slice?: Slice;
}

/** Calls `use` with what src/view needs of a simulation. No step or edit happens until that call is done. */
export function withSubject<Result>(
  simulation: Simulation,
  use: (subject: Subject) => Promise<Result>,
): Promise<Result> {
  return simulation.observe(({ run }) =>
    use({ model: simulation.model, domain: simulation.document.domain, viewing: run.viewing, step: simulation.steps }),
  );
}

/** Draws the whole domain, with `longest` pixels on the picture's longer side. */
export function render(
  simulation: Simulation,
  longest: number,
  look: Look = { palette: PALETTES.light, lineWidth: Math.max(1.5, longest / 450), field: simulation.model.shows },
  shot: Shot = { slice: defaultSlice(simulation.model, simulation.document.domain, look.field) },
): Promise<Pixels> {
  return withSubject(simulation, (subject) => {
    const viewport = stillViewport(framedBox(subject.model, subject.domain), longest, shot.orbit);
    return renderPixels(simulation.gpu, subject, { look, viewport, slice: shot.slice });
  });
}

/** Reads back the named marks. A name that the run does not have is passed over. */
export function marksOf(simulation: Simulation, names: readonly string[]): Promise<Marks[]> {
  return simulation.observe(({ run }) => Promise.all(names.flatMap((name) => run.viewing.marks?.[name]?.() ?? [])));
}
