import type { Check } from '../../../support/check.ts';
import { checksIn2d } from './drops-in-2d.ts';
import { checksIn3d } from './drops-in-3d.ts';

export const checks: Check[] = [...checksIn2d, ...checksIn3d];
