import { type ReactElement, useMemo, useState } from 'react';
import type { Sheet } from '../../src/io/table/columns.ts';
import { messageOf } from '../../src/messages/errors.ts';
import type { Column } from '../../src/scene/scene.ts';
import { guessMeanings, type Meanings } from '../../src/scene/shapes/meanings.ts';
import { sceneOfSheet, shapesOfSheet, USES, type Use } from '../../src/simulation/documents/from-sheet.ts';
import { closeDialog, showError } from '../commands/dialogs.ts';
import { useSession } from '../session/context.ts';
import { openFile } from '../session/files.ts';
import { formatShort, withMinus } from '../state/format.ts';
import { getState, useApp } from '../state/store.ts';
import { Modal } from '../ui/Modal.tsx';
import { Row } from '../ui/Row.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Select } from '../ui/Select.tsx';

const USE = {
  label: 'Take it as',
  help: 'Samples become a smooth field, and particles a surface. A profile of heights is fitted by a spectrum.',
};
/** These are the meanings that a column can have for each use. The first `needed` of them are required. */
const CHOICES: Record<Use, { needed: number; labels: Partial<Record<Column, string>> }> = {
  barnes: { needed: 3, labels: { x: 'x or longitude', y: 'y or latitude', value: 'Value', z: 'z', weight: 'Weight' } },
  'particle-surface': {
    needed: 2,
    labels: { x: 'x', y: 'y', z: 'z', size: 'Radius', weight: 'Weight', property: 'Property' },
  },
  'spectral-covariance': { needed: 2, labels: { x: 'Place', y: 'Height' } },
};
const SHOWN_ROWS = 3;

/** Asks what the columns of a table are, before it is taken. */
export function SheetDialog(): ReactElement | null {
  const dialog = useApp((state) => state.dialog);
  return dialog?.kind === 'sheet' ? <Columns key={dialog.name} {...dialog} /> : null;
}

function defaultUse(sheet: Sheet, open = ''): Use {
  if (guessMeanings(sheet).found.includes('size')) return 'particle-surface';
  return open in USES ? (open as Use) : 'barnes';
}

/** Tells how many axes the table has, where its width and its use decide that. */
function dimensionsFor(sheet: Sheet, use: Use): number | undefined {
  const numericColumns = sheet.columns.filter(({ hasNumbers }) => hasNumbers).length;
  if (numericColumns < 3 || (numericColumns === 3 && use === 'barnes')) return 2;
  return use === 'particle-surface' ? 3 : undefined;
}

function guessFor(sheet: Sheet, use: Use): ReturnType<typeof guessMeanings> {
  const { found, doubt } = guessMeanings(sheet, dimensionsFor(sheet, use));
  return { found: found.map((meaning) => (meaning && meaning in CHOICES[use].labels ? meaning : null)), doubt };
}

function Columns({ sheet, name, file }: { sheet: Sheet; name: string; file: File }): ReactElement {
  const session = useSession();
  const { model, scene } = getState();
  const [use, setUse] = useState(() => defaultUse(sheet, model?.id));
  const [meanings, setMeanings] = useState<Meanings>(() => guessFor(sheet, use).found);
  const { needed, labels } = CHOICES[use];
  const lacking = (Object.keys(labels) as Column[]).slice(0, needed).find((column) => !meanings.includes(column));
  const { skipped, fault } = useMemo(() => survey(sheet, meanings), [sheet, meanings]);
  const problem = lacking ? `Choose the column that is the ${labels[lacking]?.toLowerCase()}.` : fault;
  const doubt =
    guessFor(sheet, use).doubt ??
    (sheet.columns.every((column) => !column.name)
      ? 'It has no header. On a map, check which column is the latitude.'
      : '');
  const choose = (at: number, meaning: Column | null): void => {
    // A column that has this meaning already swaps with the chosen one.
    const swapped = meanings.map((old) => (meaning && old === meaning ? meanings[at] : old));
    setMeanings(swapped.with(at, meaning));
  };
  const add = (): void => {
    try {
      for (const shape of shapesOfSheet(sheet, meanings)) session.paint(shape);
      closeDialog();
    } catch (error) {
      showError(messageOf(error));
    }
  };

  return (
    <Modal title={`Open ${name}`}>
      <Row about={USE}>
        <Segmented
          label={USE.label}
          options={USES}
          value={use}
          onChange={(next) => {
            setUse(next as Use);
            setMeanings(guessFor(sheet, next as Use).found);
          }}
        />
      </Row>
      {[...sheet.columns.entries()]
        .filter(([, { hasNumbers }]) => hasNumbers)
        .map(([at, { name: header = `Column ${at + 1}`, values }]) => (
          <div key={at} className="row">
            <span>
              {header}
              <span className="unit">
                {Array.from(values.subarray(0, SHOWN_ROWS), (value) =>
                  Number.isNaN(value) ? '–' : withMinus(formatShort(value, 5)),
                ).join(', ')}
                , …
              </span>
            </span>
            <Select
              label={header}
              options={[['', 'Not used'], ...Object.entries(labels)]}
              value={meanings[at] ?? ''}
              onChange={(meaning) => choose(at, (meaning || null) as Column | null)}
            />
          </div>
        ))}
      <p className={problem ? 'warning' : 'prose'} role="status">
        {problem ??
          `${sheet.rows.toLocaleString('en')} rows${skipped > 0 ? `, of which ${skipped.toLocaleString('en')} lack a value and are left out` : ''}. ${doubt}`}
      </p>
      <div className="actions">
        {!sheet.chains && (
          <button type="button" className="button quiet" onClick={() => openFile(session, file, { asDrawing: true })}>
            It is an outline or a matrix
          </button>
        )}
        {model?.id === use && scene?.domain.min.length === (meanings.includes('z') ? 3 : 2) && (
          <button type="button" className="button" disabled={Boolean(problem)} onClick={add}>
            Add to the drawing
          </button>
        )}
        <button
          type="button"
          className="button primary"
          disabled={Boolean(problem)}
          onClick={() => session.open(async () => ({ ...sceneOfSheet(sheet, meanings, use), title: name }))}
        >
          Start from it
        </button>
      </div>
    </Modal>
  );
}

function survey({ columns, rows }: Sheet, meanings: Meanings): { skipped: number; fault?: string } {
  const chosen = columns.filter((_, at) => meanings[at]);
  let skipped = 0;
  for (let row = 0; row < rows; row++) skipped += Number(chosen.some(({ values }) => Number.isNaN(values[row])));
  return { skipped, fault: chosen.find(({ fault }) => fault)?.fault };
}
