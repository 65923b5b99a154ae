import type { Session } from '../session/session.ts';
import { getState } from '../state/store.ts';
import type { Command } from './command.ts';
import { COMMANDS, TOOL_COMMANDS } from './commands.ts';

const ALL_COMMANDS: readonly Command[] = [...Object.values(COMMANDS), ...TOOL_COMMANDS];

/** Runs the command of a key press, unless the key belongs to a dialog or to the control that has the focus. */
export function handleKey(session: Session, event: KeyboardEvent): void {
  const state = getState();
  if (state.dialog || event.defaultPrevented || event.altKey || belongsToControl(event)) return;
  const shortcut = shortcutOfEvent(event);
  const command = ALL_COMMANDS.find(({ keys, enabled }) => keys.includes(shortcut) && (enabled?.(state) ?? true));
  if (!command) return;
  event.preventDefault();
  command.run(session);
}

function belongsToControl({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  const isIn = (selector: string): boolean => (target as HTMLElement).closest(selector) !== null;
  if (isIn('input, .menu')) return true;
  if (isIn('select') && !ctrlKey && !metaKey) return true;
  if (key === ' ') return isIn('button, summary');
  if (key === 'Home') return isIn('.slider');
  return key.startsWith('Arrow') && isIn('.panel, .segmented, .slider');
}

/** Spells a key press as the `keys` of a command do, for example `Mod+Shift+Z`. */
function shortcutOfEvent({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const parts: string[] = [];
  if (ctrlKey || metaKey) parts.push('Mod');
  if (shiftKey) parts.push('Shift');
  if (key === ' ') parts.push('Space');
  else parts.push(key.length === 1 ? key.toUpperCase() : key);
  return parts.join('+');
}
