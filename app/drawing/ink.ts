import type { Shape } from '../../src/index.ts';
import { type Attribute, downward } from '../../src/scene/parameter.ts';
import { AXES } from '../../src/scene/scene.ts';
import { dimensionsOf } from '../state/selectors.ts';
import type { AppState, AttributeValue } from '../state/store.ts';
import { getState } from '../state/store.ts';
/** Gives a shape the role and the attributes that are in hand. A shape that erases carries no attributes. */
export function inked(shape: Shape, op: 'add' | 'subtract'): Shape {
  const state = getState();
  const { model, role, attributes } = state;
  const withRole = role === 'region' ? shape : { ...shape, role };
  if (op === 'subtract') return { ...withRole, op };
  const carried: Record<string, AttributeValue> = {};
  for (const [name, attribute] of Object.entries(model?.roles[role].attributes ?? {})) {
    // An attribute that inherits is left out until it is typed, so that the shape follows the panel's parameter.
    if ('inherits' in attribute && !(name in attributes)) continue;
    carried[name] = attributes[name] ?? defaultValue(name, attribute, state);
  }
  return { ...withRole, ...carried };
}

/** Returns the value that a shape has for an attribute which it leaves out. */
export function defaultValue(
  name: string,
  attribute: Attribute,
  state: Pick<AppState, 'params' | 'scene'>,
): AttributeValue {
  if (attribute.type === 'axes') return AXES.slice(0, dimensionsOf(state));
  if (attribute.type === 'force') return downward(dimensionsOf(state));
  const given = state.params[name];
  return attribute.inherits && typeof given === 'number' ? given : attribute.default;
}
