import type { DeviceBuffer } from '../../gpu/core/buffer.ts';
import type { Gpu } from '../../gpu/core/device.ts';
import type { Pass } from '../../gpu/core/pass.ts';
import { Scope } from '../../gpu/core/scope.ts';
import { LimitError } from '../messages/errors.ts';
import { checkNumbers } from './arguments.ts';

/** A transform that is set up once and run many times, with its data on the GPU. */
export interface Plan {
  /** The input and the output are storage buffers of f32, which your own passes on `gpu.device` may write and read. */
  readonly input: GPUBuffer;
  readonly output: GPUBuffer;
  /** Uploads the input. */
  write(data: ArrayLike<number>): void;
  /** Queues the transform, which keeps its input. It does not wait. */
  execute(): void;
  /** Downloads the output. */
  read(): Promise<Float32Array>;
  dispose(): void;
}

/** The lengths of a plan's input and output, counted in f32, and the names of the arguments that an error cites. */
export interface PlanLayout {
  readonly inputName: string;
  readonly inputLength: number;
  readonly outputLength: number;
  /** This argument is named when the plan is too large for the device. */
  readonly sizeName: string;
}

const COMPLEX_ADVICE = ' A complex number takes two, real part first.';

/** Allocates the input and the output, and compiles the passes that `build` puts between them. */
export async function createPlan(
  gpu: Gpu,
  { inputName, inputLength, outputLength, sizeName }: PlanLayout,
  build: (scope: Scope, input: DeviceBuffer, output: DeviceBuffer) => Pass[],
): Promise<Plan> {
  const scope = new Scope(gpu);
  try {
    const input = scope.buffer('input', 4 * inputLength);
    const output = scope.buffer('output', 4 * outputLength);
    const program = await scope.compile(build(scope, input, output));
    return {
      input: input.handle,
      output: output.handle,
      write(data) {
        checkNumbers(inputName, data, inputLength, COMPLEX_ADVICE);
        input.write(data instanceof Float32Array ? data : Float32Array.from(data));
      },
      execute: () => program.submit(),
      read: () => output.readFloats(outputLength),
      dispose: () => scope.dispose(),
    };
  } catch (error) {
    scope.dispose();
    throw error instanceof LimitError ? new LimitError(`${sizeName}: ${error.message}`) : error;
  }
}

/** Runs a plan on one array, and disposes of it. */
export async function runOnce(plan: Plan, data: ArrayLike<number>): Promise<Float32Array> {
  try {
    plan.write(data);
    plan.execute();
    return await plan.read();
  } finally {
    plan.dispose();
  }
}
