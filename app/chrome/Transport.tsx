import { Cpu } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { COMMANDS } from '../commands/commands.ts';
import { setPace } from '../commands/view.ts';
import { useSession } from '../session/context.ts';
import { formatFixed, formatShort } from '../state/format.ts';
import { hasTime, isMoving } from '../state/selectors.ts';
import { useApp } from '../state/store.ts';
import { CommandButton } from '../ui/CommandButton.tsx';
import { Select } from '../ui/Select.tsx';
import { Timeline } from './Timeline.tsx';

const PACES = [
  ['0.1', '0.1×'],
  ['0.25', '0.25×'],
  ['1', '1×'],
  ['4', '4×'],
  ['16', '16×'],
  ['Infinity', 'Fastest'],
] as const;

/** Shows the clock and its controls. */
export function Transport(): ReactElement {
  const moving = useApp(isMoving);
  const pace = useApp((state) => state.pace);
  const gpu = useApp((state) => state.gpu);
  return (
    <footer className="transport">
      <CommandButton command={COMMANDS.reset} side="top" />
      <CommandButton command={moving ? COMMANDS.pause : COMMANDS.play} side="top" primary />
      <CommandButton command={COMMANDS.step} side="top" />
      <Select label="Pace" options={PACES} value={String(pace)} onChange={(next) => setPace(Number(next))} />
      <Timeline />
      <Clock moving={moving} />
      {gpu?.software && <SoftwareNote adapter={gpu.adapter} />}
    </footer>
  );
}

function Clock({ moving }: { moving: boolean }): ReactElement {
  const steps = useApp((state) => state.steps);
  const time = useApp((state) => state.time);
  const isTimed = useApp(hasTime);

  return (
    <div className="clock">
      <span hidden={!isTimed}>
        t = <b data-clock="time">{formatFixed(time, 4)}</b>
      </span>
      <span>
        step <b data-clock="step">{steps}</b>
      </span>
      <span className="wide-only">
        <Rate moving={moving} />
      </span>
    </div>
  );
}

function Rate({ moving }: { moving: boolean }): ReactNode {
  const isInstant = useApp(({ model }) => model?.instant);
  const isAtRest = useApp(({ ended }) => ended === 'converged');
  const rate = useApp((state) => state.stepsPerSecond);
  if (isInstant) return 'Solved as you draw';
  if (isAtRest) return 'At rest';
  return (
    <>
      <b>{moving ? formatShort(rate, 2) : 0}</b> steps/s
    </>
  );
}

function SoftwareNote({ adapter }: { adapter: string }): ReactElement {
  const session = useSession();
  const cells = useApp(({ scene, model }) => (model?.meshFree ? undefined : scene?.domain.cells));
  const coarser = cells?.map((count) => Math.ceil(count / 2));
  return (
    <Popover.Root>
      <Popover.Trigger className="button quiet software" aria-label="Software adapter">
        <Cpu aria-hidden size={15} /> <span className="wide-only">Software adapter</span>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popover"
          side="top"
          align="end"
          sideOffset={12}
          collisionPadding={8}
          aria-label="Software adapter"
        >
          <p>
            This browser runs WebGPU on the processor ({adapter}). The results are as accurate, but slower, and the
            picture is drawn at a lower resolution.
          </p>
          {coarser && Math.max(...coarser) >= 24 && (
            <Popover.Close
              className="button"
              onClick={() => session.restart((start) => ({ ...start, domain: { ...start.domain, cells: coarser } }))}
            >
              Start again on {coarser.join(' × ')} cells
            </Popover.Close>
          )}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
