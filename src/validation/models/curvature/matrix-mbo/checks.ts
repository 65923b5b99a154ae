import type { Check } from '../../../support/check.ts';
import { projectionCheck } from './projection.ts';
import { surfaceChecks } from './surfaces.ts';
import { torusChecks } from './torus.ts';

export const checks: Check[] = [projectionCheck, ...torusChecks, ...surfaceChecks];
