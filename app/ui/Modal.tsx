import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { useApp } from '../store.ts';

interface Props {
  title: string;
  wide?: boolean;
  /** Goes in the header, beside the title. */
  tools?: ReactNode;
  children: ReactNode;
}

export function Modal({ title, wide, tools, children }: Props): ReactElement {
  return (
    <Dialog.Root open onOpenChange={() => useApp.setState({ dialog: undefined })}>
      <Dialog.Portal>
        <Dialog.Overlay className="scrim" />
        <Dialog.Content className={wide ? 'modal wide' : 'modal'} aria-describedby={undefined}>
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
