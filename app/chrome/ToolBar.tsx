import type { ReactElement } from 'react';
import { COMMANDS, TOOL_COMMANDS } from '../commands.ts';
import { CommandButton } from '../ui/CommandButton.tsx';

export function ToolBar(): ReactElement {
  return (
    <nav className="tool-bar" aria-label="Tools">
      {TOOL_COMMANDS.map((command) => (
        <CommandButton key={command.label} command={command} side="right" />
      ))}
      <CommandButton command={COMMANDS.formula} side="right" />
      <span className="divider" />
      <CommandButton command={COMMANDS.clear} side="right" />
    </nav>
  );
}
