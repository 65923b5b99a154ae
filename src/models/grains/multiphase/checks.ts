import type { Check } from '../../../checks/check.ts';
import { bubbleChecks } from './check-bubbles.ts';
import { grainChecks } from './check-grains.ts';

export const checks: Check[] = [...bubbleChecks, ...grainChecks];
