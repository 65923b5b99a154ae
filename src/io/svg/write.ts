import type { Bounds, Curve } from '../../geometry/types.ts';

/** Writes the outline as one stroked path, in the domain's coordinates, with y up. */
export function writeSvg(curves: readonly Curve[], box: Bounds, { title = '', inMillimetres = false } = {}): string {
  const { min, max } = box;
  const width = max[0] - min[0];
  const height = max[1] - min[1];
  const size = Math.max(width, height);
  const decimals = Math.max(0, Math.ceil(7 - Math.log10(size)));
  const short = (value: number): number => Number(value.toFixed(decimals));
  const extent = (length: number): string => (inMillimetres ? `${length}mm` : `${Math.round((800 * length) / size)}`);
  const path = curves
    .map(({ points, closed }) => `M${points.map(([x, y]) => `${short(x)} ${short(y)}`).join('L')}${closed ? 'Z' : ''}`)
    .join('');
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${extent(width)}" height="${extent(height)}" \
viewBox="${min[0]} ${-max[1]} ${width} ${height}">
  <title>${title.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ')}</title>
  <path transform="scale(1 -1)" fill="none" stroke="black" stroke-width="${size / 500}" stroke-linejoin="round" d="${path}"/>
</svg>
`;
}
