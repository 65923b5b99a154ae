import { Tooltip } from 'radix-ui';
import { type ReactElement, useEffect } from 'react';
import { Stage } from './canvas/Stage.tsx';
import { ErrorNote } from './chrome/ErrorNote.tsx';
import { ToolBar } from './chrome/ToolBar.tsx';
import { TopBar } from './chrome/TopBar.tsx';
import { Transport } from './chrome/Transport.tsx';
import { handleKey } from './commands.ts';
import { ExportDialog } from './dialogs/ExportDialog.tsx';
import { FormulaDialog } from './dialogs/FormulaDialog.tsx';
import { GalleryDialog } from './dialogs/GalleryDialog.tsx';
import { PictureDialog } from './dialogs/PictureDialog.tsx';
import { SweepDialog } from './dialogs/SweepDialog.tsx';
import { Panel } from './panel/Panel.tsx';
import { SessionContext } from './session/context.ts';
import { openFile } from './session/files.ts';
import type { Session } from './session/session.ts';
import { useApp } from './store.ts';

export function App({ session }: { session: Session }): ReactElement {
  const dialog = useApp((state) => state.dialog);
  useEffect(() => listen(session), [session]);
  return (
    <SessionContext value={session}>
      <Tooltip.Provider delayDuration={450}>
        <div className="app">
          <TopBar />
          <ToolBar />
          <Stage />
          <Panel />
          <Transport />
        </div>
        {dialog?.kind === 'gallery' && <GalleryDialog />}
        {dialog?.kind === 'formula' && <FormulaDialog />}
        {dialog?.kind === 'sweep' && <SweepDialog />}
        {dialog?.kind === 'export' && <ExportDialog />}
        {dialog?.kind === 'picture' && <PictureDialog picture={dialog.picture} name={dialog.name} />}
        <ErrorNote />
      </Tooltip.Provider>
    </SessionContext>
  );
}

/** Takes shortcuts, and files that are dropped or pasted, anywhere in the window. */
function listen(session: Session): () => void {
  const stopped = new AbortController();
  const options = { signal: stopped.signal };
  const take = (event: Event, transfer: DataTransfer | null): void => {
    if (!transfer?.files.length) return;
    event.preventDefault();
    void openFile(session, transfer.files[0]);
  };
  window.addEventListener('keydown', (event) => handleKey(session, event), options);
  window.addEventListener('dragover', (event) => event.preventDefault(), options);
  window.addEventListener('drop', (event) => take(event, event.dataTransfer), options);
  window.addEventListener('paste', (event) => take(event, event.clipboardData), options);
  return () => stopped.abort();
}
