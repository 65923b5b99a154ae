import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { closeDialog } from '../commands/dialogs.ts';

interface Props {
  title: string;
  size?: 'medium' | 'wide';
  /** These go in the header, beside the title. */
  tools?: ReactNode;
  children: ReactNode;
}

/** A note lies over the dialog, and pressing it is no reason to close that. */
function keepForNotes(event: Event): void {
  if ((event.target as Element).closest('.notes')) event.preventDefault();
}

export function Modal({ title, size, tools, children }: Props): ReactElement {
  return (
    <Dialog.Root open onOpenChange={closeDialog}>
      <Dialog.Portal>
        <Dialog.Overlay className="scrim" />
        <Dialog.Content className={`modal ${size ?? ''}`} aria-describedby={undefined} onInteractOutside={keepForNotes}>
          <header>
            <Dialog.Title>{title}</Dialog.Title>
            {tools}
            <Dialog.Close className="button quiet icon" aria-label="Close">
              <X aria-hidden size={17} />
            </Dialog.Close>
          </header>
          <div className="body">{children}</div>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
