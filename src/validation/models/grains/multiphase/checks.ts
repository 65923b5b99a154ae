import type { Check } from '../../../support/check.ts';
import { bubbleChecks } from './bubbles.ts';
import { grainChecks } from './grains.ts';
import { spaceChecks } from './space.ts';

export const checks: Check[] = [...bubbleChecks, ...grainChecks, ...spaceChecks];
