import type { Check } from '../../../support/check.ts';
import { bubbleChecks } from './bubbles.ts';
import { grainChecks } from './grains.ts';
import { checksIn3d } from './phases-in-3d.ts';

export const checks: Check[] = [...bubbleChecks, ...grainChecks, ...checksIn3d];
