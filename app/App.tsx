import { Tooltip } from 'radix-ui';
import { type ReactElement, useEffect } from 'react';
import { ProbeNote } from './canvas/ProbeNote.tsx';
import { Stage } from './canvas/Stage.tsx';
import { Notes } from './chrome/Notes.tsx';
import { ToolBar } from './chrome/ToolBar.tsx';
import { TopBar } from './chrome/TopBar.tsx';
import { Transport } from './chrome/Transport.tsx';
import { handleKey } from './commands/keyboard.ts';
import { Dialogs } from './dialogs/Dialogs.tsx';
import { Panel } from './panel/Panel.tsx';
import { SessionContext } from './session/context.ts';
import { fileOfText, openFile } from './session/files.ts';
import type { Session } from './session/session.ts';

export function App({ session }: { session: Session }): ReactElement {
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
        <Dialogs />
        <ProbeNote />
        <Notes />
      </Tooltip.Provider>
    </SessionContext>
  );
}

/** Takes shortcuts, and files that are dropped or pasted, anywhere in the window. */
function listen(session: Session): () => void {
  const stopped = new AbortController();
  const options = { signal: stopped.signal };
  const take = (event: Event, transfer: DataTransfer | null): void => {
    const isTyping = (event.target as Element).closest?.('input, textarea');
    const file = transfer?.files[0] ?? (isTyping ? undefined : fileOfText(transfer?.getData('text') ?? ''));
    if (!file) return;
    event.preventDefault();
    openFile(session, file);
  };
  window.addEventListener('keydown', (event) => handleKey(session, event), options);
  window.addEventListener('dragover', (event) => event.preventDefault(), options);
  window.addEventListener('drop', (event) => take(event, event.dataTransfer), options);
  window.addEventListener('paste', (event) => take(event, event.clipboardData), options);
  return () => stopped.abort();
}
