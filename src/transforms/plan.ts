import type { DeviceBuffer } from '../../gpu/core/buffer.ts';
import type { Gpu } from '../../gpu/core/device.ts';
import type { Pass } from '../../gpu/core/pass.ts';
import { Scope } from '../../gpu/core/scope.ts';
import { InputError, LimitError } from '../messages/errors.ts';

/** A transform that is set up once and run many times, with its data on the GPU. */
export interface Plan {
  /** Storage buffers of f32, which your own passes on `gpu.device` may write and read. */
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

/** The arrays at the two ends of a plan, as numbers of f32, and what to call them in an error. */
export interface Ends {
  readonly inputName: string;
  readonly inputLength: number;
  readonly outputLength: number;
  /** The argument to blame when the device is too small. */
  readonly sizeName: string;
}

const COMPLEX = ' A complex number takes two, real part first.';

export async function createPlan(
  gpu: Gpu,
  { inputName, inputLength, outputLength, sizeName }: Ends,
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
        checkNumbers(inputName, data, inputLength, COMPLEX);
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

export function checkShape(name: string, shape: readonly number[]): void {
  const valid = Array.isArray(shape) && shape.every((length) => Number.isInteger(length) && length > 0);
  if (!valid || shape.length < 1 || shape.length > 3) {
    throw new InputError(
      `${name}: expected one to three positive whole numbers, such as [64, 48], but got [${shape}].`,
    );
  }
}

export function checkNumbers(name: string, data: ArrayLike<number>, length: number, advice = ''): void {
  if (data?.length !== length) {
    throw new InputError(`${name}: expected ${length} numbers, but got ${data?.length}.${advice}`);
  }
  for (let index = 0; index < length; index++) {
    if (!Number.isFinite(Math.fround(data[index]))) {
      throw new InputError(
        `${name}[${index}]: expected a finite number within the range of f32, but got ${data[index]}.`,
      );
    }
  }
}

export function checkChoice(name: string, value: string, options: readonly string[]): void {
  if (!options.includes(value))
    throw new InputError(`${name}: expected one of ${options.join(', ')}, but got "${value}".`);
}
