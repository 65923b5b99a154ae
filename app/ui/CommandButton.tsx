import type { ReactElement } from 'react';
import { type Command, shortcutOf } from '../commands/command.ts';
import { useSession } from '../session/context.ts';
import { dimensionsOf } from '../state/selectors.ts';
import { useApp } from '../state/store.ts';
import { type Side, Tip } from './Tip.tsx';

interface Props {
  command: Command;
  /** The label then shows beside the icon, where there is room. */
  labelled?: boolean;
  primary?: boolean;
  side?: Side;
}

export function CommandButton({ command, labelled, primary, side }: Props): ReactElement {
  const session = useSession();
  const enabled = useApp((state) => command.enabled?.(state) ?? true);
  const active = useApp((state) => command.active?.(state));
  const { label, icon: Icon } = useApp(dimensionsOf) === 3 ? { ...command, ...command.inSpace } : command;
  const tip = (
    <>
      {label} <kbd>{shortcutOf(command)}</kbd>
    </>
  );
  return (
    <Tip text={tip} side={side}>
      <button
        type="button"
        className={`button ${primary ? 'primary' : 'quiet'}${labelled ? '' : ' icon'}`}
        aria-label={label}
        aria-pressed={active}
        disabled={!enabled}
        onClick={(event) => {
          // After a click with the pointer, Space should play and not press this button again.
          if (event.detail > 0) event.currentTarget.blur();
          command.run(session);
        }}
      >
        <Icon aria-hidden size={17} strokeWidth={1.9} />
        {labelled && <span className="wide-only">{label}</span>}
      </button>
    </Tip>
  );
}
