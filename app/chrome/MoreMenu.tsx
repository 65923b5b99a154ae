import { Ellipsis } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { type Command, shortcutOf } from '../commands/command.ts';
import { COMMANDS } from '../commands/commands.ts';
import { useSession } from '../session/context.ts';
import { getState, useApp } from '../state/store.ts';

export function MoreMenu(): ReactElement {
  const { open, share, compare, study, chain, verify, benchmark, help } = COMMANDS;
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className="button quiet icon" aria-label="More commands">
        <Ellipsis aria-hidden size={17} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align="end"
          sideOffset={10}
          collisionPadding={8}
          onCloseAutoFocus={(event) => getState().dialog && event.preventDefault()}
        >
          <DropdownMenu.Group className="narrow-only">
            <Item command={open} />
            <Item command={share} />
            <DropdownMenu.Separator />
          </DropdownMenu.Group>
          <Item command={compare} />
          <Item command={study} />
          <Item command={chain} />
          <DropdownMenu.Separator />
          <Item command={verify} />
          <Item command={benchmark} />
          <Item command={help} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

function Item({ command }: { command: Command }): ReactElement {
  const session = useSession();
  const enabled = useApp((state) => command.enabled?.(state) ?? true);
  return (
    <DropdownMenu.Item disabled={!enabled} textValue={command.label} onSelect={() => command.run(session)}>
      <command.icon aria-hidden size={16} strokeWidth={1.9} /> {command.label}
      <kbd aria-hidden>{shortcutOf(command)}</kbd>
    </DropdownMenu.Item>
  );
}
