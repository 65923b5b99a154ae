import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { List, Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { compact } from '../../../../gpu/ops/basic/scan.ts';
import { Subset } from '../../../../gpu/ops/solve/subset/subset.ts';
import bandShader from '../../../../shaders/models/curvature/pum-level-set/band.wgsl';
import keepElementsShader from '../../../../shaders/models/curvature/pum-level-set/band-elements.wgsl';
import keepNodesShader from '../../../../shaders/models/curvature/pum-level-set/band-nodes.wgsl';
import productShader from '../../../../shaders/models/curvature/pum-level-set/product.wgsl';
import rankShader from '../../../../shaders/models/curvature/pum-level-set/rank.wgsl';
import type { MeshSnippet, QuadMesh } from './mesh.ts';

/** The rank of an element that the front crosses. It falls by 1 with each ring of elements round those, down to 0. */
const TOP_RANK = 4;
const MIN_RANKS = { crossed: TOP_RANK, near: TOP_RANK - 1, all: 0 };

/** A band has the elements that the front crosses, those and their neighbours, or all the elements of the mesh. */
export type Extent = keyof typeof MIN_RANKS;

/** The two functions on the mesh, each with an f32 for each node. */
export type Functions = Readonly<Record<'levelSet' | 'factors', DeviceBuffer>>;

/** The elements round the front, and their nodes, on which the method solves. */
export class ElementBand {
  readonly elements: List;
  readonly nodes: Subset;
  /** Lets a kernel over `elements` evaluate the product of the level set and the factors. */
  readonly product: SnippetOf<typeof productShader>;
  private readonly onMesh: MeshSnippet;
  private readonly listed: DeviceBuffer;
  private readonly ranks: DeviceBuffer;
  private readonly elementCount: number;

  constructor(
    private readonly scope: Scope,
    readonly mesh: QuadMesh,
    readonly functions: Functions,
    private readonly progress: DeviceBuffer,
  ) {
    this.elementCount = product(mesh.elements);
    this.elements = scope.list('element count', this.elementCount);
    this.nodes = new Subset(scope, mesh.nodeCount);
    this.listed = scope.buffer('band', 8 * this.elementCount);
    this.ranks = scope.buffer('ranks', 4 * this.elementCount);
    this.onMesh = mesh.snippet(scope);
    this.product = snippetOf(productShader, { uses: [this.onMesh], bind: { ...functions, listed: this.listed } });
  }

  /** Lets a kernel ask whether an element is in the band. */
  membership(extent: Extent): SnippetOf<typeof bandShader> {
    return snippetOf(bandShader, {
      uses: [this.onMesh],
      bind: { band: { minRank: MIN_RANKS[extent] }, ranks: this.ranks },
    });
  }

  /** Ranks the elements by their distance from the front, and marks the region as present if any of it is left. */
  rank(): Pass[] {
    const kernels = kernelsOf(rankShader, {
      label: 'find band',
      uses: [this.onMesh],
      constants: { TOP_RANK },
      bind: { levelSet: this.functions.levelSet, ranks: this.ranks, progress: this.progress },
    });
    return [kernels.clearRank(this.elementCount), kernels.rankElement(this.elementCount)];
  }

  /** Lists the band's elements and nodes afresh. */
  choose(extent: Extent): Pass[] {
    const uses = [this.membership(extent)] as const;
    const listElements = compact(this.scope, {
      label: 'find band',
      keep: snippetOf(keepElementsShader, { uses }),
      over: this.elementCount,
      list: this.elements,
      entries: this.listed,
    });
    return [...this.rank(), ...listElements, ...this.nodes.choose(snippetOf(keepNodesShader, { uses }))];
  }
}
