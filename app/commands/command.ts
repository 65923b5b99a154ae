import type { LucideIcon } from 'lucide-react';
import type { Session } from '../session/session.ts';
import type { AppState } from '../state/store.ts';

/** A command is something that a person can do from a button or from the keyboard. */
export interface Command {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly inSpace?: Pick<Command, 'label' | 'icon'>;
  /** The first shortcut is the one that is shown. `Mod` is Ctrl, or Command on a Mac. */
  readonly keys: readonly string[];
  enabled?(state: AppState): boolean;
  /** A command that switches something on tells here whether that is on. */
  active?(state: AppState): boolean;
  run(session: Session): void;
}

export function shortcutOf({ keys: [first = ''] }: Command): string {
  return first.replace('Mod', /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl');
}
