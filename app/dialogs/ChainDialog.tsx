import { type ReactElement, useEffect, useState } from 'react';
import type { Scene, Simulation } from '../../src/index.ts';
import type { Model } from '../../src/models/core/model.ts';
import { loadModel, MODELS } from '../../src/models/registry.ts';
import { withModel } from '../../src/simulation/documents/carry.ts';
import { cleared } from '../../src/simulation/documents/edit.ts';
import { fieldOfResult, shapesOfResult } from '../../src/simulation/result.ts';
import { useCoefficientForm } from '../inputs/CoefficientForm.tsx';
import { useSession } from '../session/context.ts';
import { type AppState, getState, useApp } from '../state/store.ts';
import { Modal } from '../ui/Modal.tsx';
import { Offer } from '../ui/Offer.tsx';
import { Row } from '../ui/Row.tsx';
import { Select } from '../ui/Select.tsx';

const TARGET = { label: 'Go on with', help: 'The model of the new scene. This one stays in the gallery.' };

/** Hands the run's present result on to another model. */
export function ChainDialog(): ReactElement {
  const session = useSession();
  const simulation = useApp((state) => state.simulation as Simulation);
  // A model of samples can make nothing of a shape.
  const [id, setId] = useState(simulation.model.columns ? MODELS[0].id : simulation.model.id);
  const [target, setTarget] = useState<Model>(simulation.model);
  useEffect(() => void loadModel(id).then(setTarget), [id]);
  const fields = Object.keys(simulation.current.run.viewing.fields);
  const [field, setField] = useState(getState().view.field ?? fields[0]);
  const { use, form } = useCoefficientForm(target, simulation.document.domain);

  const open = (make: (from: Simulation, carried: Scene) => Promise<Scene>) => (): void =>
    session.open(async () => {
      const { simulation: from, start, title } = getState() as Required<AppState>;
      const carried = withModel({ ...start, events: undefined }, from.model, await loadModel(id));
      return { ...(await make(from, carried)), title: title && `After: ${title}`.slice(0, 500) };
    });
  const asShape = open(async (from, carried) => {
    const model = await loadModel(id);
    // A model that has starting designs keeps the room that the result was found in.
    const role = model.roles.start && from.model.roles.region.still ? 'start' : undefined;
    const replaced = [role ?? 'region', 'hole'];
    const scenery = carried.shapes?.filter((shape) => !replaced.includes(shape.role ?? 'region')) ?? [];
    const result = (await shapesOfResult(from, model)).map((shape) => (role ? { ...shape, role } : shape));
    return { ...cleared(carried), shapes: [...result, ...scenery] };
  });
  const asCoefficient = open(async (from, carried) => {
    const params = { ...carried.params };
    if (use) params[use.name] = { ...(await fieldOfResult(from, field)), range: use.range };
    return { ...cleared(carried), shapes: carried.shapes, params };
  });

  const choice = (
    <Select
      label="Field"
      options={fields.map((name) => [name, simulation.model.fields[name].label])}
      value={field}
      onChange={setField}
    />
  );
  return (
    <Modal title="Use this result">
      <Row about={TARGET}>
        <Select
          label={TARGET.label}
          options={MODELS.map((each) => [each.id, each.title])}
          value={id}
          onChange={setId}
        />
      </Row>
      <Offer
        title="As the starting shape"
        about="The shape as it is now, with the solids, sources or loads that both models know."
      >
        <button type="button" className="button primary" onClick={asShape}>
          Use the shape
        </button>
      </Offer>
      <Offer
        title="As a coefficient"
        about={
          use
            ? 'A field as it is now, scaled to a range. The drawing starts again.'
            : 'This model has no parameter that varies from place to place.'
        }
        settings={
          form && (
            <>
              {choice} as {form}
            </>
          )
        }
      >
        <button type="button" className="button" disabled={!use} onClick={asCoefficient}>
          Use the field
        </button>
      </Offer>
    </Modal>
  );
}
