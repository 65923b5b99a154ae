import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import meanShader from '../../../../shaders/models/structures/level-set-topopt/boundary-mean.wgsl';
import sensitivityShader from '../../../../shaders/models/structures/level-set-topopt/sensitivity.wgsl';
import type { BuildContext } from '../../core/run.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { LevelSetTopoptParams } from './params.ts';

const SOLID_SAMPLE = structOf(sensitivityShader, 'SolidSample');

/** The shape sensitivity g is the fall of the objective per unit volume of material that is added at a node. */
export interface ShapeSensitivity {
  readonly values: DeviceBuffer;
  /** These passes find the values from the solved analysis. */
  readonly findOnNodes: Pass[];
  /** This holds the `WeightedMean` of log g along the boundary. */
  readonly logMean: DeviceBuffer;
  readonly findBoundaryMean: Pass[];
}

export function shapeSensitivityOf(
  { scope, params }: BuildContext<LevelSetTopoptParams>,
  analysis: Analysis,
  levelSet: DeviceBuffer,
  nodeData: DeviceBuffer,
): ShapeSensitivity {
  const { responses, fractions, moduli, volumes } = analysis;
  const { elementCount, nodeCount } = analysis.problem.layout;
  const sensitivities = scope.buffer('sensitivities', 4 * nodeCount);
  const samples = scope.buffer('sensitivities of the elements', SOLID_SAMPLE.bytes * elementCount);
  const magnitudeMean = scope.buffer('mean sensitivity', 16);
  const logMean = scope.buffer('mean logarithm of the sensitivity', 16);
  const label = 'update';
  const kernels = kernelsOf(sensitivityShader, {
    label,
    uses: [analysis.elements],
    bind: { responses, fractions, moduli, volumes, samples, sensitivities },
  });
  const sampleElements = params.objective === 'stress' ? kernels.stressSensitivity : kernels.complianceSensitivity;
  const onBoundary = snippetOf(meanShader, { bind: { levelSet, sensitivities, nodeData, magnitudeMean } });
  return {
    values: sensitivities,
    findOnNodes: [sampleElements(elementCount), kernels.smoothOntoNode(nodeCount)],
    logMean,
    findBoundaryMean: [
      ...reduce(scope, { label, terms: termsBy(onBoundary, 'magnitudeTerms'), over: nodeCount, result: magnitudeMean }),
      ...reduce(scope, { label, terms: termsBy(onBoundary, 'logarithmTerms'), over: nodeCount, result: logMean }),
    ],
  };
}
