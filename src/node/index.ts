export { openGpu } from './dawn.ts';
