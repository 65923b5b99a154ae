import { expect, test } from 'vitest';
import { readSheet } from '../../../src/io/source.ts';
import { readColumns } from '../../../src/io/table/columns.ts';
import { guessMeanings, shapeOfSheet } from '../../../src/scene/shapes/meanings.ts';
import { columnsOf } from '../../../src/scene/shapes/scattered.ts';

const ROWS = [
  [7.5, 46.25, 1013.2],
  [-3.75, 40.5, 1009],
  [12, 52.125, 998.7],
  [0.5, 61, 1021.5],
];
const lines = (delimiter, mark = '.') => ROWS.map((row) => row.map((n) => `${n}`.replace('.', mark)).join(delimiter));
const CSV = ['lon,lat,value', ...lines(',')].join('\n');

async function read(contents) {
  const sheet = await readSheet(typeof contents === 'string' ? Buffer.from(contents) : contents, { anyTable: true });
  const { found, doubt } = guessMeanings(sheet, 2);
  if (doubt) throw new Error(doubt);
  return shapeOfSheet(sheet, found);
}

const rowsOf = (shape) => {
  const { x, y, value } = columnsOf(shape);
  return Array.from(x, (_, row) => [x[row], y[row], value[row]]);
};

test.each(
  Object.entries({
    plain: CSV,
    'a byte-order mark and CRLF': `\ufeff${CSV.replaceAll('\n', '\r\n')}\r\n`,
    'UTF-16': Buffer.from(`\ufeff${CSV}`, 'utf16le'),
    'Windows-1252': Buffer.from(['Lon (°);Lat (°);Druck Zürich', ...lines(';', ',')].join('\n'), 'latin1'),
    tabs: ['LON\tLAT\tVALUE', ...lines('\t')].join('\n'),
    'spaces and decimal commas': lines('   ', ',').join('\n'),
    'a title and empty rows': `Pressure on 27 July 2020\n\n${CSV.replaceAll('\n', '\n,,\n')}\n\n`,
    'its size in place of a header': ['4,3', ...lines(',')].join('\n'),
    'another order, and names': [
      'Station,Value,Latitude,Longitude',
      ...ROWS.map((row) => `"Bern, West",${row.toReversed()}`),
    ].join('\n'),
  }),
)('a table with %s gives the same samples', async (_, contents) => {
  expect(rowsOf(await read(contents))).toEqual(ROWS);
});

test('rows that lack a value are counted', async () => {
  const shape = await read(`${CSV}\n1,2,\n3,NA,4\n5,6,#N/A`);
  expect([rowsOf(shape), shape.skipped]).toEqual([ROWS, 3]);
});

test.each([
  [`${CSV}\n1,2,high`, /Line 6 has "high"/],
  [`${CSV}\n1,5,2,5,1000,5`, /Commas cannot both separate the cells and mark the decimals/],
  ['x;y;value\n1;2;1.234\n2;3;1,5\n3;4;2', /may separate thousands/],
  ['a,b,c,d\n1,2,3,4\n2,3,4,5', /4 columns of numbers that could be/],
  [CSV.replace('7.5', 'about 7.5'), /Line 2 has "about 7.5"/],
  ['Nothing but words', /no table of numbers/],
])('%j is refused', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('a long table reports its progress, and can be cancelled', async () => {
  const text = `x,y,value\n${Array.from({ length: 100_000 }, (_, row) => `${row},0.5,-1.25`).join('\n')}`;
  const shares = [];
  const { rows, columns } = await readColumns(text, (share) => shares.push(share) > 0);
  expect([rows, columns[0].values[99_999], shares.at(-1)]).toEqual([100_000, 99_999, 1]);
  expect(shares.length).toBeGreaterThan(2);
  await expect(readColumns(text, () => false)).rejects.toThrow(/cancelled/);
});

const atom = (kind, residue, chain, x, element, place = ' ') =>
  `${kind.padEnd(6)}    1  ${element.padEnd(3)}${place}${residue} ${chain}   1    ${[x, -2, 3.5].map((at) => at.toFixed(3).padStart(8)).join('')}  1.00  0.00           ${element}`;

test('a PDB file gives its first model, without water and second places', async () => {
  const pdb = [
    'HEADER    A TEST',
    atom('ATOM', 'ILE', 'A', 1, 'N'),
    atom('ATOM', 'ILE', 'A', 2, 'C', 'A'),
    atom('ATOM', 'ILE', 'A', 9, 'C', 'B'),
    atom('ATOM', 'ARG', 'B', -100.5, 'S'),
    atom('HETATM', 'HOH', 'B', 4, 'O'),
    'ENDMDL',
    atom('ATOM', 'ILE', 'A', 5, 'N'),
  ];
  const { columns, chains } = await readSheet(Buffer.from(pdb.join('\r\n')));
  expect(Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]))).toMatchObject({
    x: [1, 2, -100.5],
    size: [1.55, 1.7, 1.8],
    property: [4.5, 4.5, -4.5],
  });
  expect(chains).toEqual([0, 2]);
});

test('an XYZ file gives its atoms, unless it is cut short', async () => {
  const water = '3\nwater\nO 0 0 0.117\nh 0 0.757 -0.469\nH2 0 -0.757 -0.469\n';
  expect([...(await readSheet(Buffer.from(water))).columns[3].values]).toEqual([1.52, 1.2, 1.2]);
  await expect(readSheet(Buffer.from(water.replace('3', '4')))).rejects.toThrow(/promises 4 atoms/);
});
