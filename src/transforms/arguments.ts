import { InputError } from '../messages/errors.ts';

// These check the arguments that a program gives to the library. Each error begins with the name of the argument.

export function checkShape(name: string, shape: readonly number[]): void {
  const hasValidLengths = Array.isArray(shape) && shape.every((length) => Number.isInteger(length) && length > 0);
  if (!hasValidLengths || shape.length < 1 || shape.length > 3) {
    throw new InputError(
      `${name}: expected one to three positive whole numbers, such as [64, 48], but got [${shape}].`,
    );
  }
}

/** Checks that an array has exactly `length` numbers, all finite in f32. `advice` follows the error for a wrong length. */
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
  if (!options.includes(value)) {
    throw new InputError(`${name}: expected one of ${options.join(', ')}, but got "${value}".`);
  }
}
