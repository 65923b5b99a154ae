import type { Check } from '../../../support/check.ts';
import { conservationChecks } from './conservation.ts';
import { circleChecks, sphereChecks } from './round-fronts.ts';
import { unevenMediumChecks } from './uneven-media.ts';

export const checks: Check[] = [...circleChecks, ...conservationChecks, ...unevenMediumChecks, ...sphereChecks];
