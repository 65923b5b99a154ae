import type { Curve } from '../geometry/types.ts';
import { writeDxf } from '../io/dxf.ts';
import { writeSvg } from '../io/svg/write.ts';
import type { Simulation } from './simulation.ts';

/** Returns the outline of a 2D run as files. They are to scale if the run is in millimetres. */
export async function outlineFiles(
  simulation: Simulation,
  title?: string,
): Promise<{ curves: Curve[]; svg: string; dxf: string }> {
  const curves = await simulation.outline();
  const inMillimetres = simulation.model.units?.(simulation.params).L === 'mm';
  return {
    curves,
    svg: writeSvg(curves, simulation.document.domain, { title, inMillimetres }),
    dxf: writeDxf(curves, { inMillimetres }),
  };
}
