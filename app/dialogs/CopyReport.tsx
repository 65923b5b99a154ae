import type { ReactElement } from 'react';
import { version } from '../../package.json';
import { useApp } from '../state/store.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { type Rows, textOfRows } from '../ui/Table.tsx';

/** Copies a table, headed by the version, adapter and browser that it was measured on. */
export function CopyReport({ summary, ...table }: Rows & { summary: string }): ReactElement {
  const adapter = useApp(({ gpu }) => gpu?.adapter);
  const lines = [`Meniscus ${version}: ${summary}`, `Adapter: ${adapter}`, `Browser: ${navigator.userAgent}`, ''];
  return <CopyButton label="Copy the report" text={[...lines, textOfRows(table)].join('\n')} />;
}
