import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type ColourMap, type Layer, tableOf } from '../../../../gpu/ops/picture/picture.ts';
import pictureShader from '../../../../shaders/models/fields/jump-problem/picture.wgsl';
import viewShader from '../../../../shaders/ops/picture/view.wgsl';
import type { ShownField, Viewing } from '../../core/viewing.ts';
import { extremesOf, roundRange } from '../view.ts';
import type { Comparison } from './measure.ts';
import type { JumpSolution } from './solve.ts';

interface Shown {
  readonly region: Field;
  readonly levelSet: Field;
  readonly solved: JumpSolution;
  readonly comparison?: Comparison;
}

export async function viewing(scope: Scope, { region, levelSet, solved, comparison }: Shown): Promise<Viewing> {
  const { solution, inside, outside } = solved;
  const fields: Record<string, ShownField> = {
    solution: {
      ...solution,
      range: roundRange(await extremesOf(scope.gpu, solution)),
      layer: twoSidedLayer(scope, levelSet, solved),
      sides: { inside, outside },
    },
  };
  if (comparison) {
    fields.error = { ...comparison.error, range: roundRange([-comparison.nodeError, comparison.nodeError]) };
  }
  return { region, fields };
}

/** The usual colour map would interpolate across the front, and smear the very jump that has been computed. */
function twoSidedLayer(scope: Scope, levelSet: Field, { inside, outside }: JumpSolution): (map: ColourMap) => Layer {
  let colours: DeviceBuffer | undefined;
  return (map) => {
    colours ??= tableOf(scope, map.colours);
    const [low, high] = map.range;
    const snippet = snippetOf(pictureShader, {
      deferred: [viewShader],
      bind: { values: levelSet.buffer, inside: inside.buffer, outside: outside.buffer, colours, range: { low, high } },
    });
    return { kind: 'custom', grid: levelSet.grid, snippet };
  };
}
