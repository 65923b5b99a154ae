import { type ReactElement, useRef } from 'react';
import { COMMANDS } from '../commands/commands.ts';
import { setTitle } from '../commands/view.ts';
import { useSession } from '../session/context.ts';
import { useApp } from '../state/store.ts';
import { Brand } from '../ui/Brand.tsx';
import { CommandButton } from '../ui/CommandButton.tsx';
import { MoreMenu } from './MoreMenu.tsx';

export function TopBar(): ReactElement {
  const session = useSession();
  const focused = useRef('');
  const title = useApp((state) => state.title);
  const busy = useApp((state) => state.waiting > 0);
  return (
    <header className="top-bar" data-busy={busy}>
      <Brand />
      <CommandButton command={COMMANDS.gallery} labelled />
      <input
        className="title"
        aria-label="Title of the scene"
        placeholder="Untitled"
        maxLength={500}
        value={title}
        onChange={(event) => setTitle(event.target.value)}
        onFocus={() => {
          focused.current = title;
        }}
        onBlur={() => title !== focused.current && session.retitle()}
        onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
      />
      <CommandButton command={COMMANDS.undo} />
      <CommandButton command={COMMANDS.redo} />
      <div className="files">
        <span className="divider" />
        <CommandButton command={COMMANDS.open} labelled />
        <CommandButton command={COMMANDS.share} labelled />
      </div>
      <CommandButton command={COMMANDS.export} labelled primary />
      <MoreMenu />
    </header>
  );
}
