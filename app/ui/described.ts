import { type Described, describedIn } from '../../src/scene/parameter.ts';
import { dimensionsOf } from '../state/selectors.ts';
import { useApp } from '../state/store.ts';

/** Gives a description as it reads for the open scene: in its number of dimensions, and in real units if it has them. */
export function useDescribed(): <Each extends Described>(declared: Each) => Each {
  const dimensions = useApp(dimensionsOf);
  const units = useApp(({ model, params }) => JSON.stringify(model?.units?.(params) ?? {}));
  return (declared) => {
    const described = describedIn(dimensions, declared);
    return { ...described, unit: JSON.parse(units)[described.unit ?? ''] ?? described.unit };
  };
}
