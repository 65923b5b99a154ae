/** Base of every error that Meniscus raises on purpose. The message names the thing at fault and the remedy. */
export class MeniscusError extends Error {}

/** A scene, file or argument is wrong. Nothing was changed. */
export class InputError extends MeniscusError {
  override readonly name: string = 'InputError';
}

/** The input is well formed, but needs more than this device allows. */
export class LimitError extends InputError {
  override readonly name = 'LimitError';
}

/** There is no WebGPU to run on. */
export class NoWebGpuError extends MeniscusError {
  override readonly name = 'NoWebGpuError';

  constructor(
    readonly reason: 'insecure-origin' | 'no-api' | 'no-adapter',
    message: string,
  ) {
    super(message);
  }
}

/** A run that had started cannot go on. */
export class RunError extends MeniscusError {
  override readonly name = 'RunError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
