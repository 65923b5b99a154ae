import type { Curve } from '../geometry/types.ts';

/** A DXF file is a list of groups, each a code and a value. */
type Group = (string | number)[];

/** This is the code of millimetres in a drawing's header. */
const MILLIMETRES = 4;

/** Writes the outline as polylines in DXF of release 12, which every CAD program and cutter reads. */
export function writeDxf(curves: readonly Curve[], { inMillimetres = false } = {}): string {
  const header = [
    [9, '$ACADVER'],
    [1, 'AC1009'],
    [9, '$INSUNITS'],
    [70, inMillimetres ? MILLIMETRES : 0],
  ];
  const entities = curves.flatMap(({ points, closed }) => [
    [0, 'POLYLINE'],
    [8, '0'],
    [66, 1],
    [10, 0],
    [20, 0],
    [30, 0],
    [70, Number(closed)],
    ...points.flatMap(([x, y]) => [
      [0, 'VERTEX'],
      [8, '0'],
      [10, Number(x.toPrecision(10))],
      [20, Number(y.toPrecision(10))],
    ]),
    [0, 'SEQEND'],
  ]);
  const section = (name: string, groups: Group[]): Group[] => [[0, 'SECTION'], [2, name], ...groups, [0, 'ENDSEC']];
  return `${[...section('HEADER', header), ...section('ENTITIES', entities), [0, 'EOF']].flat().join('\n')}\n`;
}
