import type { ReactElement } from 'react';
import { spaceVariables } from '../../src/formula/parse.ts';
import { boundsOf } from '../../src/geometry/polygons.ts';
import { between, minus } from '../../src/geometry/vectors.ts';
import type { Domain, Shape } from '../../src/index.ts';
import type { Model } from '../../src/models/core/model.ts';
import type { Described } from '../../src/scene/parameter.ts';
import { moved, stretched } from '../../src/scene/shapes/transform.ts';
import { sketchOf } from '../../src/view/sketch.ts';
import { COMMANDS } from '../commands/commands.ts';
import { selectShape } from '../commands/ink.ts';
import { defaultValue } from '../drawing/ink.ts';
import { AttributeField } from '../inputs/AttributeField.tsx';
import { FormulaField } from '../inputs/FormulaField.tsx';
import { NumberField } from '../inputs/NumberField.tsx';
import { VectorField } from '../inputs/VectorField.tsx';
import { useSession } from '../session/context.ts';
import { type AttributeValue, getState, useApp } from '../state/store.ts';
import { CommandButton } from '../ui/CommandButton.tsx';
import { Row } from '../ui/Row.tsx';
import { Select } from '../ui/Select.tsx';

/** These are the keys of a shape that can be typed. */
const KEYS: Record<string, Described> = {
  center: { label: 'Centre', unit: 'L', help: 'The centre of the shape. For a revolution, it is a point on the axis.' },
  at: { label: 'At', unit: 'L', help: 'Where the point is.' },
  radius: { label: 'Radius', unit: 'L', help: 'The radius of the ball.' },
  radii: { label: 'Radii', unit: 'L', help: 'The semi-axes along x, y and z, before the rotation.' },
  rotation: {
    label: 'Rotation',
    unit: '°',
    help: 'The angle, anticlockwise. In 3D the shape turns about x, then y, then z.',
  },
  min: { label: 'Low', unit: 'L', help: 'The lowest corner.' },
  max: { label: 'High', unit: 'L', help: 'The highest corner.' },
  from: { label: 'Start', unit: 'L', help: 'Where the extrusion starts on its axis.' },
  to: { label: 'End', unit: 'L', help: 'Where the extrusion ends on its axis.' },
  width: { label: 'Width', unit: 'L', help: 'The width of the stroke.' },
  inside: { label: 'Inside', help: 'The shape is where this is negative.' },
  offset: { label: 'Offset', unit: 'L', help: 'Moves the shape of the formula, or all the samples.' },
  threshold: { label: 'Threshold', help: 'The brightness or the value at which the outline runs.' },
  count: { label: 'Grains', help: 'How many grains fill the box.' },
  seed: { label: 'Seed', help: 'Another seed places the grains anew.' },
};
const SIZE = { label: 'Size', unit: 'L', help: 'The sides of the bounding box. A negative side mirrors the shape.' };
const DEFAULT_GRAINS = 100;

/** Shows the shapes that the run starts from, and the numbers of the one that is selected. */
export function ShapeControls({ model }: { model: Model }): ReactElement | null {
  const session = useSession();
  const start = useApp((state) => state.start);
  const selected = useApp((state) => state.selected);
  if (!start) return null;
  const { shapes = [], domain } = start;
  const shape = shapes[selected ?? -1];
  const nameOf = ({ type, role = 'region', op }: Shape, index: number): string =>
    `${index + 1}. ${model.roles[role].label}: ${type}${op === 'subtract' ? ', cut away' : ''}`;
  const fill = (): void => {
    session.restart((old) => ({
      ...old,
      shapes: [{ type: 'voronoi', count: DEFAULT_GRAINS }],
      description: undefined,
      stop: undefined,
    }));
    selectShape(0);
  };
  const role = model.roles[shape?.role ?? 'region'];
  const about: Record<string, Described> = { ...KEYS, ...role?.attributes };
  const carried = Object.entries(role?.attributes ?? {}).map(([name, attribute]) => [
    name,
    defaultValue(name, attribute, getState()),
  ]);
  const numbers =
    shape &&
    selected !== undefined &&
    Object.entries({ ...shape, ...unstated(shape, domain), ...Object.fromEntries(carried), ...shape })
      .filter(([key]) => key in about)
      .map(([key, value]) => {
        const change = (next: unknown): void => session.replaceShape(selected, { ...shape, [key]: next });
        const { label } = about[key];
        const attribute = role.attributes?.[key];
        if (attribute)
          return (
            <Row key={key} about={attribute}>
              <AttributeField attribute={attribute} value={value as AttributeValue} onChange={change} />
            </Row>
          );
        return (
          <Row key={key} about={about[key]}>
            {typeof value === 'string' && (
              <FormulaField
                label={label}
                variables={spaceVariables(domain.min.length)}
                value={value}
                onChange={(next) => change(String(next))}
              />
            )}
            {typeof value === 'number' && <NumberField label={label} value={value} onChange={change} />}
            {Array.isArray(value) && <VectorField label={label} value={value} onChange={change} />}
          </Row>
        );
      });
  return (
    <>
      <div className="choice">
        <Select
          label="Shape"
          options={[
            ['', shapes.length > 0 ? 'None selected' : 'Nothing is drawn'],
            ...shapes.map((each, index) => [`${index}`, nameOf(each, index)] as const),
          ]}
          value={shape ? `${selected}` : ''}
          onChange={(index) => selectShape(index ? Number(index) : undefined)}
        />
        <CommandButton command={COMMANDS.remove} side="left" />
      </div>
      {shape && selected !== undefined && ('points' in shape || 'loops' in shape) && (
        <Extent shape={shape} domain={domain} onChange={(next) => session.replaceShape(selected, next)} />
      )}
      {numbers}
      {model.takesGrains && !shapes.some(({ type }) => type === 'voronoi') && (
        <button type="button" className="button" onClick={fill}>
          Start from random grains
        </button>
      )}
      {shape && !role.still && <p className="prose">A change here starts the drawing again.</p>}
    </>
  );
}

/** A shape of many points has no numbers of its own, so it is moved and resized by its bounds. */
function Extent({
  shape,
  domain,
  onChange,
}: {
  shape: Shape;
  domain: Domain;
  onChange(shape: Shape): void;
}): ReactElement {
  const { min, max } = boundsOf(sketchOf(shape, domain).flatMap(({ points }) => points));
  const centre = between(min, max);
  const size = minus(max, min);
  const resize = (next: number[]): void =>
    onChange(
      stretched(
        shape,
        centre,
        next.map((side, axis) => (size[axis] > 0 ? side / size[axis] : 1)),
      ),
    );
  return (
    <>
      <Row about={KEYS.center}>
        <VectorField
          label={KEYS.center.label}
          value={centre}
          onChange={(next) => onChange(moved(shape, minus(next, centre)))}
        />
      </Row>
      <Row about={SIZE}>
        <VectorField label={SIZE.label} value={size} onChange={resize} />
      </Row>
    </>
  );
}

/** Returns the defaults of the keys that a shape may leave out. */
function unstated({ type }: Shape, { min }: Domain): object {
  const zeros = min.map(() => 0);
  const defaults: Partial<Record<Shape['type'], object>> = {
    ellipse: { rotation: min.length === 3 ? zeros : 0 },
    formula: { offset: zeros },
    samples: { offset: zeros },
    voronoi: { seed: 0 },
  };
  return defaults[type] ?? {};
}
