/** Generates the types of the `.wgsl` files, in .generated/. Run it before `tsc` whenever a shader has changed. */
import { writeDeclarations } from './wgsl/declarations.js';

try {
  writeDeclarations();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
