import type { ReactElement } from 'react';

export interface Rows {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** The first `words` columns are text, and the rest numbers. */
export function Table({ headings, rows, words = 1 }: Rows & { words?: number }): ReactElement {
  const cells = (row: readonly string[], Cell: 'th' | 'td'): ReactElement[] =>
    headings.map((heading, column) => (
      <Cell
        key={heading}
        className={column < words ? undefined : 'figure'}
        data-verdict={row[column] === 'FAIL' || undefined}
      >
        {row[column]}
      </Cell>
    ));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <div className="table" tabIndex={0}>
      <table>
        <thead>
          <tr>{cells(headings, 'th')}</tr>
        </thead>
        <tbody>
          {[...rows.entries()].map(([number, row]) => (
            <tr key={number}>{cells(row, 'td')}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Formats a table as tab-separated text, which a spreadsheet takes too. */
export function textOfRows({ headings, rows }: Rows): string {
  return [headings, ...rows].map((row) => row.join('\t')).join('\n');
}
