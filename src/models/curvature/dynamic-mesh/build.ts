import { createField } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { Struct } from '../../../../gpu/core/struct.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import advanceShader from '../../../../shaders/models/curvature/dynamic-mesh/advance.wgsl';
import controlShader from '../../../../shaders/models/curvature/dynamic-mesh/control.wgsl';
import relistShader from '../../../../shaders/models/curvature/dynamic-mesh/relist.wgsl';
import { insideOf } from '../../../geometry/nearest.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { coefficient, constantOf, evaluatorOf } from '../../../scene/coefficient.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { observeLevels } from '../../shared/front.ts';
import { paintFractions } from '../../shared/paint.ts';
import { assemble, type Matrices } from './assemble.ts';
import { frontOf, measuresOf } from './front.ts';
import { type GradedMesh, gradedMesh } from './mesh.ts';
import { edgesOf, rasterOf } from './picture.ts';
import { type DynamicParams, drawingOn, sectionOf } from './section.ts';
import { savedOf, signatureOf, startOf } from './start.ts';

const TOO_STRONG = 1;
const BAND = new Struct([controlShader], 'Band');
/** The conserved sum is kept in whole numbers, of which the inside has at most so many. */
const PARTS = 2 ** 27;

export async function build(context: BuildContext<DynamicParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, drawn, epoch, progress } = context;
  const { width, preserveVolume } = params;
  const section = sectionOf(domain, params);
  const densityAt = evaluatorOf(params.density);
  const mesh = gradedMesh(section, densityAt);
  const matrices = assemble(mesh, section, densityAt);
  const [finest, greatestDensity] = matrices.densities;
  const strongest = 4 / (Math.PI * width * greatestDensity);
  const tooStrong = `params.forcing: beyond ${rounded(strongest)} it would lift the plateaus, far from any front. Lower it, or narrow the layer with more cells.`;
  if (Math.abs(constantOf(params.forcing) ?? 0) > strongest) throw new InputError(tooStrong);

  const setting = { section, mesh, densityAt, greatestDensity };
  const start = await startOf(context, setting);
  const count = start.length;
  const insideSum = (phases: Float32Array): number =>
    matrices.masses[1].reduce((sum, mass, node) => sum + (mass * (1 - phases[node])) / 2, 0);
  const goesOn =
    preserveVolume &&
    drawing.shapes.length === 0 &&
    saved?.values.unit !== undefined &&
    saved.value('mesh') === signatureOf(mesh);
  const unit = goesOn
    ? saved.value('unit', (value) => value > 0)
    : matrices.masses[1].reduce((a, b) => Math.max(a, b), insideSum(start)) / PARTS;

  const isSolid = insideOf(await (await drawingOn(section, domain, drawn)).paint('solid'));
  const isPinned = (point: number[]): boolean =>
    isSolid(point.map((at, axis) => at + 1e-6 * section.h * Number(at === section.min[axis]))) ||
    point.some(
      (at, axis) => at > section.max[axis] - 1e-9 * section.h || (at === section.min[axis] && !section.isFolded[axis]),
    );
  const tables = tablesOf(mesh, matrices, mesh.points.map(isPinned), width, unit);
  const [nodes, links] = Object.entries(tables).map(([name, words]) => scope.buffer(name, words));
  const phases = scope.buffer(
    'X',
    Float32Array.from({ length: 2 * count }, (_, at) => start[at >> 1]),
  );
  const lists = scope.buffer(
    'active nodes',
    Uint32Array.from({ length: 3 * count }, (_, at) => (at < count ? at : 0)),
  );
  const excess = goesOn ? saved.value('excess') : 0;
  const multiplier = goesOn ? saved.value('multiplier') : 0;
  const band = scope.buffer(
    'band',
    BAND.pack({ stamp: 0, listed: 0, rate: 0, change: 0, response: 0, excess, multiplier }),
  );
  const active = scope.list('active count', count, count);
  const rate = scope.buffer('rate', 4);
  const clock = new Clock(scope, epoch, progress);

  const law: Snippet = {
    shaders: [],
    constants: { TOO_STRONG, KEEPS_VOLUME: preserveVolume, EVERYWHERE: params.nodes === 'all' },
    bind: { law: { nodes: count, push: Math.PI / (4 * width), strongest, finest }, band, phases, progress },
  };
  const onBand = (label: string, kernel: string, ...more: Snippet[]): Pass => ({
    ...combine(law, { shaders: [], bind: { nodes, links, lists } }, ...more),
    label,
    kernel,
    over: active,
  });
  const listing = { shaders: [relistShader], bind: {} };
  const control = (kernel: string): Pass => ({
    ...combine(law, { shaders: [controlShader], bind: { clock: clock.state, activeList: active.header, rate } }),
    label: 'clock',
    kernel,
    over: 1,
    heavy: true,
  });
  const relist = [onBand('list nodes', 'relistNode', listing), control('swapLists')];
  const advance = onBand('advance', 'advanceNode', coefficient(scope, 'forcing', params.forcing), {
    shaders: [advanceShader],
    bind: { clock: clock.state },
  });
  await scope.run(relist);

  const read = async (): Promise<Float32Array> => (await phases.readFloats(2 * count)).filter((_, at) => at % 2 === 0);
  const levelSet = rasterOf(scope, domain, section, mesh, phases);
  const { region, surface } = observeLevels(scope, levelSet);
  const solid = drawn.withRole('solid').length > 0 ? createField(scope, 'solid', levelSet.grid) : undefined;
  if (solid) await paintFractions(scope.gpu, solid, await drawn.ink('solid'));
  return {
    step: [
      ...clock.inSubsteps([], rate, [advance, ...(preserveVolume ? [control('adjustMultiplier')] : []), ...relist]),
      onBand('list nodes', 'surveyNode', listing),
      control('surveyBox'),
    ],
    empty: start.every((phase) => phase >= 0),
    faults: { [TOO_STRONG]: tooStrong },
    region,
    scenery: solid && { solid },
    fields: { phase: region, order: { ...levelSet, range: [-1, 1] } },
    ...(surface ? { surface } : { outline: async () => frontOf(mesh, await read()) }),
    async measure() {
      const [values, [, , , activeNodes], [inverse]] = await Promise.all([
        read(),
        active.header.readIntegers(4),
        rate.readFloats(1),
      ]);
      const more = {
        activeNodes,
        meshNodes: count,
        substep: inverse > 0 ? 1 / inverse : params.dt,
        conserved: insideSum(values),
      };
      return {
        ...measuresOf(mesh, section, values),
        ...more,
        ...(preserveVolume && { multiplier: BAND.unpack(await band.read()).multiplier }),
      };
    },
    marks: {
      async band() {
        const { stamp } = BAND.unpack(await band.read());
        const words = await lists.readIntegers(3 * count);
        return edgesOf(mesh, domain, (node) => words[2 * count + node] === stamp);
      },
      mesh: async () => edgesOf(mesh, domain, () => true),
    },
    async save() {
      const now = BAND.unpack(await band.read());
      return savedOf(
        setting,
        await read(),
        preserveVolume ? { unit, excess: now.excess, multiplier: now.multiplier } : {},
      );
    },
  };
}

/** The `Node` and the `Link` arrays of mesh.wgsl. */
function tablesOf(
  { points }: GradedMesh,
  { masses, couplings }: Matrices,
  pinned: boolean[],
  width: number,
  unit: number,
): Record<'nodes' | 'links', Uint32Array> {
  const nodes = new Uint32Array(8 * points.length);
  const links = new Uint32Array(2 * couplings.reduce((sum, { size }) => sum + size, 0));
  const [nodeFloats, linkFloats] = [nodes, links].map(({ buffer }) => new Float32Array(buffer));
  let link = 0;
  for (const [node, point] of points.entries()) {
    const [inertia, mass, reaction] = masses.map((each) => each[node]);
    const weights = [...couplings[node].values()].map((coupling) => coupling / inertia);
    const rate = weights.reduce((sum, weight) => sum + weight + Math.abs(weight), 0);
    nodeFloats.set(
      [...point, reaction / inertia / width ** 2, mass / inertia, mass / unit, pinned[node] ? 0 : rate],
      8 * node,
    );
    nodes.set([link, link + weights.length], 8 * node + 6);
    for (const [index, other] of [...couplings[node].keys()].entries()) {
      links[2 * link] = other;
      linkFloats[2 * link++ + 1] = weights[index];
    }
  }
  return { nodes, links };
}
