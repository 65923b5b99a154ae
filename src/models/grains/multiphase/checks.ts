import type { Check } from '../../../checks/check.ts';
import { bubbleChecks } from './check-bubbles.ts';
import { grainChecks } from './check-grains.ts';
import { spaceChecks } from './check-space.ts';

export const checks: Check[] = [...bubbleChecks, ...grainChecks, ...spaceChecks];
