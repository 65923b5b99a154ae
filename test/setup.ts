import { afterEach, beforeEach } from 'vitest';
import { gpu, openScope, scope } from './gpu.ts';

beforeEach(openScope);
afterEach(async () => {
  scope.dispose();
  await gpu.idle();
});
