import { ChevronRight, ChevronUp } from 'lucide-react';
import { lazy, type ReactElement, type ReactNode, Suspense, useEffect, useRef, useState } from 'react';
import type { Params } from '../../src/index.ts';
import type { Model } from '../../src/models/core/model.ts';
import { loadModel, MODELS } from '../../src/models/registry.ts';
import { withModel } from '../../src/simulation/documents/carry.ts';
import { useSession } from '../session/context.ts';
import { useApp } from '../state/store.ts';
import { Select } from '../ui/Select.tsx';
import { Charts } from './Charts.tsx';
import { CompareControls } from './CompareControls.tsx';
import { DomainControls } from './DomainControls.tsx';
import { ParameterControls } from './ParameterControl.tsx';
import { PartCheck } from './PartCheck.tsx';
import { Readouts } from './Readouts.tsx';
import { ShapeControls } from './ShapeControls.tsx';
import { ViewControls } from './ViewControls.tsx';
import { Warnings } from './Warnings.tsx';

const Equation = lazy(async () => ({ default: (await import('./Equation.tsx')).Equation }));

/** Shows controls and measures that all follow from the model's declaration. On a phone the panel is a sheet. */
export function Panel(): ReactElement {
  const model = useApp((state) => state.model);
  const openings = useApp((state) => state.openings);
  const [raised, setRaised] = useState(false);
  return (
    <aside className="panel" aria-label="Settings and measures" data-raised={raised}>
      <button type="button" className="handle" aria-expanded={raised} onClick={() => setRaised(!raised)}>
        Settings and measures <ChevronUp aria-hidden size={16} />
      </button>
      {model && <Contents key={openings} model={model} />}
    </aside>
  );
}

function Contents({ model }: { model: Model }): ReactElement {
  const session = useSession();
  const description = useApp(({ scene }) => scene?.description);
  const isSelecting = useApp(({ selected }) => selected !== undefined);
  const isComparing = useApp(({ compare }) => compare.length > 0);
  const params = useApp((state) => state.params);
  const warnings = useApp((state) => state.warnings);
  const change = (next: Params, isDragging?: boolean): void => session.setParams(next, { isDragging });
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
        <ParameterControls model={model} params={params} onChange={change} />
        <Warnings warnings={warnings} onFix={change} />
      </section>
      <Readouts model={model} />
      <Charts />
      <PartCheck model={model} />
      {Object.values(model.parameters).some(({ advanced }) => advanced) && (
        <Fold title="More">
          <ParameterControls model={model} params={params} onChange={change} advanced />
        </Fold>
      )}
      <Fold title="Compare" open={isComparing}>
        <CompareControls />
      </Fold>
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

/** Shows a section that can be folded. When `open` turns true, it unfolds and scrolls into view. */
function Fold({ title, open, children }: { title: string; open?: boolean; children: ReactNode }): ReactElement {
  const fold = useRef<HTMLDetailsElement>(null);
  const wasOpen = useRef(open);
  useEffect(() => {
    if (open && fold.current) fold.current.open = true;
    if (open && !wasOpen.current) fold.current?.scrollIntoView({ block: 'nearest' });
    wasOpen.current = open;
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
