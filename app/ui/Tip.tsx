import { Tooltip } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export type Side = 'top' | 'right' | 'bottom' | 'left';

/** Explains its child, on hover and on focus. */
export function Tip({ text, side, children }: { text: ReactNode; side?: Side; children: ReactElement }): ReactElement {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger asChild>{children}</Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="tip" side={side} sideOffset={8} collisionPadding={8}>
          {text}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}
