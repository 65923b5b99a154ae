import { Plus, X } from 'lucide-react';
import { type CSSProperties, type ReactElement, useEffect, useState } from 'react';
import type { Params } from '../../src/index.ts';
import type { Model } from '../../src/models/core/model.ts';
import { loadModel, MODELS } from '../../src/models/registry.ts';
import type { Rival } from '../../src/scene/scene.ts';
import { COMMANDS } from '../commands/commands.ts';
import { useSession } from '../session/context.ts';
import { useApp } from '../state/store.ts';
import { RUN_COLOURS } from '../ui/colours.ts';
import { Select } from '../ui/Select.tsx';
import { ParameterControls } from './ParameterControl.tsx';
import { Warnings } from './Warnings.tsx';

/** Shows the runs that are compared with the scene's own. */
export function CompareControls(): ReactElement {
  const session = useSession();
  const compare = useApp((state) => state.compare);
  const hasRoom = useApp(COMMANDS.compare.enabled);
  return (
    <>
      {[...compare.entries()].map(([index, rival]) => (
        <RivalControls key={`${index} ${rival.model}`} index={index} rival={rival} />
      ))}
      {compare.length === 0 && (
        <p className="prose">Runs the same drawing beside this one, under another model or other settings.</p>
      )}
      {hasRoom && (
        <button type="button" className="button" onClick={() => COMMANDS.compare.run(session)}>
          <Plus aria-hidden size={15} /> Add a run
        </button>
      )}
    </>
  );
}

/** A change replays the rival from the start, so a slider takes effect when it is let go. */
function RivalControls({ index, rival }: { index: number; rival: Required<Rival> }): ReactElement {
  const session = useSession();
  const runningParams = useApp(({ rivals }) =>
    rivals[index]?.model?.id === rival.model ? rivals[index].simulation?.current.params : undefined,
  );
  const warnings = useApp(({ rivals }) => rivals[index]?.warnings);
  const [model, setModel] = useState<Model>();
  const [dragged, setDragged] = useState<Params>();
  useEffect(() => void loadModel(rival.model).then(setModel), [rival.model]);
  const alter = (change: (old: Required<Rival>) => Required<Rival>[]): void =>
    session.setCompare((compare) => compare.flatMap((each, at) => (at === index ? change(each) : [each])));
  const setParams = (params: Params, isDragging = false): void => {
    setDragged(isDragging ? params : undefined);
    if (!isDragging) alter((old) => [{ ...old, params: { ...old.params, ...params } }]);
  };
  const params = { ...runningParams, ...rival.params, ...dragged };
  const name = `Run ${index + 2}`;
  return (
    <fieldset className="rival" aria-label={name} style={{ '--line': RUN_COLOURS[index + 1] } as CSSProperties}>
      <div className="choice">
        <Select
          label={`Model of ${name.toLowerCase()}`}
          options={MODELS.map(({ id, title }) => [id, title])}
          value={rival.model}
          onChange={(id) => alter(() => [{ model: id, params: {} }])}
        />
        <button
          type="button"
          className="button quiet icon"
          aria-label={`Remove ${name.toLowerCase()}`}
          onClick={() => alter(() => [])}
        >
          <X aria-hidden size={15} />
        </button>
      </div>
      {model && <ParameterControls model={model} params={params} onChange={setParams} />}
      <Warnings warnings={warnings ?? []} onFix={setParams} />
      {model && Object.values(model.parameters).some(({ advanced }) => advanced) && (
        <details>
          <summary>More settings</summary>
          <div>
            <ParameterControls model={model} params={params} onChange={setParams} advanced />
          </div>
        </details>
      )}
    </fieldset>
  );
}
