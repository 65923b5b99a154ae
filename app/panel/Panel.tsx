import { ChevronRight, ChevronUp, TriangleAlert } from 'lucide-react';
import { lazy, type ReactElement, type ReactNode, Suspense, useEffect, useRef, useState } from 'react';
import type { Model } from '../../src/models/model.ts';
import { loadModel, MODELS } from '../../src/models/registry.ts';
import { useSession } from '../session/context.ts';
import { withModel } from '../session/scenes.ts';
import { useApp } from '../store.ts';
import { Select } from '../ui/Select.tsx';
import { DomainControls } from './DomainControls.tsx';
import { ParameterControl } from './ParameterControl.tsx';
import { PartCheck } from './PartCheck.tsx';
import { Readouts } from './Readouts.tsx';
import { ShapeControls } from './ShapeControls.tsx';
import { ViewControls } from './ViewControls.tsx';

const Equation = lazy(async () => ({ default: (await import('./Equation.tsx')).Equation }));

/** Everything here is made from the model's declaration. On a phone it is a sheet. */
export function Panel(): ReactElement {
  const model = useApp((state) => state.model);
  const [raised, setRaised] = useState(false);
  return (
    <aside className="panel" aria-label="Settings and measures" data-raised={raised}>
      <button type="button" className="handle" aria-expanded={raised} onClick={() => setRaised(!raised)}>
        Settings and measures <ChevronUp aria-hidden size={16} />
      </button>
      {model && <Contents model={model} />}
    </aside>
  );
}

function Contents({ model }: { model: Model }): ReactElement {
  const session = useSession();
  const description = useApp(({ scene }) => scene?.description);
  const isSelecting = useApp(({ selected }) => selected !== undefined);
  const controls = (advanced: boolean): ReactElement[] =>
    Object.entries(model.parameters)
      .filter(([, parameter]) => (parameter.advanced ?? false) === advanced)
      .map(([name, parameter]) => <ParameterControl key={name} name={name} parameter={parameter} />);
  const more = controls(true);
  return (
    <div className="contents">
      <section className="model">
        <Select
          label="Model"
          options={MODELS.map(({ id, title }) => [id, title])}
          value={model.id}
          onChange={(id) => session.restart(async (start) => withModel(start, model, await loadModel(id)))}
        />
        <p className="law">
          <Suspense>
            <Equation tex={model.law} />
          </Suspense>
        </p>
        {description && <p className="prose">{description}</p>}
      </section>
      <section>
        {controls(false)}
        <Warnings />
      </section>
      <Readouts model={model} />
      <PartCheck model={model} />
      {more.length > 0 && <Fold title="More">{more}</Fold>}
      <Fold title="Shapes" open={isSelecting}>
        <ShapeControls model={model} />
      </Fold>
      <Fold title="Domain">
        <DomainControls model={model} />
      </Fold>
      <Fold title="View">
        <ViewControls model={model} />
      </Fold>
      <Fold title="About the method">
        <p className="prose">{model.summary}</p>
        <p className="prose">After {model.paper}.</p>
      </Fold>
    </div>
  );
}

/** When `open` turns true, it unfolds and comes into view. */
function Fold({ title, open, children }: { title: string; open?: boolean; children: ReactNode }): ReactElement {
  const fold = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (!open || !fold.current) return;
    fold.current.open = true;
    fold.current.scrollIntoView({ block: 'nearest' });
  }, [open]);
  return (
    <details ref={fold}>
      <summary>
        <ChevronRight aria-hidden size={15} /> {title}
      </summary>
      <div>{children}</div>
    </details>
  );
}

function Warnings(): ReactElement[] {
  const session = useSession();
  return useApp((state) => state.warnings).map(({ message, fix }) => (
    <div key={message} className="warning" role="status">
      <TriangleAlert aria-hidden size={15} />
      <div>
        {message}
        {fix && (
          <button type="button" className="button" onClick={() => session.setParams(fix.params)}>
            {fix.label}
          </button>
        )}
      </div>
    </div>
  ));
}
