// Before version 6, TypeScript has no WebGPU of its own.
/// <reference types="@webgpu/types" />
export * from '../dist/types/src/index.js';
