/** A table of numbers, with the keys of its first row as the header. */
export function writeCsv(rows: readonly Record<string, number>[]): string {
  const columns = Object.keys(rows[0] ?? {});
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}
