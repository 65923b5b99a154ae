import type { ReactElement } from 'react';
import { shortcutOf } from '../commands/command.ts';
import { COMMAND_GROUPS } from '../commands/commands.ts';
import { Modal } from '../ui/Modal.tsx';

const GESTURES = [
  ['A circle or a square', 'Shift'],
  ['Resize in proportion', 'Shift'],
  ['Cut away', 'Alt'],
  ['Close a polygon', 'Enter'],
  ['Drop the stroke in hand', 'Esc'],
  ['Pan or orbit', 'Right button'],
  ['Zoom', 'Wheel'],
];

export function HelpDialog(): ReactElement {
  const groups = Object.entries(COMMAND_GROUPS).map(([title, commands]): [string, string[][]] => [
    title,
    commands.filter(({ keys }) => keys.length > 0).map((command) => [command.label, shortcutOf(command)]),
  ]);
  return (
    <Modal title="Shortcuts" size="medium">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <div className="shortcuts" tabIndex={0}>
        {[...groups, ['While drawing', GESTURES] as const].map(([title, lines]) => (
          <section key={title}>
            <h3>{title}</h3>
            {lines.map(([label, keys]) => (
              <p key={label} className="row">
                {label} <kbd>{keys}</kbd>
              </p>
            ))}
          </section>
        ))}
      </div>
    </Modal>
  );
}
