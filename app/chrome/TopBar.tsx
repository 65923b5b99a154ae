import type { ReactElement } from 'react';
import { COMMANDS } from '../commands.ts';
import { useApp } from '../store.ts';
import { Brand } from '../ui/Brand.tsx';
import { CommandButton } from '../ui/CommandButton.tsx';

export function TopBar(): ReactElement {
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
        onChange={(event) => useApp.setState({ title: event.target.value })}
        onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
      />
      <CommandButton command={COMMANDS.undo} />
      <CommandButton command={COMMANDS.redo} />
      <span className="divider wide-only" />
      <CommandButton command={COMMANDS.open} labelled />
      <CommandButton command={COMMANDS.export} labelled primary />
    </header>
  );
}
