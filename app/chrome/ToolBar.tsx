import type { ReactElement } from 'react';
import { COMMANDS, TOOL_COMMANDS } from '../commands/commands.ts';
import { getState, useApp } from '../state/store.ts';
import { CommandButton } from '../ui/CommandButton.tsx';

export function ToolBar(): ReactElement {
  // The model says which tools there are.
  useApp(({ model }) => model);
  return (
    <nav className="tool-bar" aria-label="Tools">
      {TOOL_COMMANDS.filter(({ enabled }) => enabled?.(getState()) ?? true).map((command) => (
        <CommandButton key={command.label} command={command} side="right" />
      ))}
      <CommandButton command={COMMANDS.formula} side="right" />
      <span className="divider" />
      <CommandButton command={COMMANDS.clear} side="right" />
    </nav>
  );
}
