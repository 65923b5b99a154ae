/** Writes a table of numbers, with the keys of its rows as the header. A cell that a row lacks is empty. */
export function writeCsv(rows: readonly Record<string, number>[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}
