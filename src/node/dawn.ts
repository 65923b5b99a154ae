import { existsSync, readdirSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type Gpu, type GpuOptions, openGpu as openOwnGpu, requestGpu } from '../../gpu/core/device.ts';
import { messageOf, NoWebGpuError } from '../messages/errors.ts';
import { findSoftwareDriver, installCommand } from './chromium.ts';

const RTLD_NODELETE = 0x1000;
const NAP_MILLISECONDS = 0.1;
const SLEEP_CELL = new Int32Array(new SharedArrayBuffer(4));

/** Dawn crashes if its instance is collected while in use, and keeps Node alive until it is. */
const instances = new Set<GPU>();

/** Opens this machine's GPU through Dawn. Without one, it runs on the software driver of Chrome or Chromium. */
export async function openGpu(options: GpuOptions = {}): Promise<Gpu> {
  // Deno has a WebGPU of its own.
  if ('Deno' in globalThis) return openOwnGpu(options);
  const { create } = await import('webgpu').catch((error: unknown) => {
    throw new NoWebGpuError('no-api', `The "webgpu" package does not load. Install it again. ${messageOf(error)}`);
  });
  const backend = process.env.MENISCUS_BACKEND;
  const open = async (): Promise<Gpu | undefined> => {
    const instance = create(backend ? [`backend=${backend}`] : []);
    const isCompatibility = backend === 'opengles';
    const gpu = await requestGpu(instance, options, {
      isCompatibility,
      wait: sleepWhilePolling,
      release: () => instances.delete(instance),
    });
    if (gpu) instances.add(instance);
    return gpu;
  };
  if (process.platform === 'linux') process.env.XDG_RUNTIME_DIR ??= tmpdir();
  const chosenDriver = process.env.VK_ICD_FILENAMES;
  if (chosenDriver && process.platform === 'linux') preloadLoaderBeside(chosenDriver);
  const gpu = backend
    ? await open()
    : (mayHaveDriver() && (await open())) || (selectSoftwareDriver() && (await open()));
  if (gpu) return gpu;
  throw new NoWebGpuError(
    'no-adapter',
    'WebGPU found no GPU and no software driver. Install the Vulkan driver of your GPU, or Chromium, whose software ' +
      `driver is then used: ${installCommand()}`,
  );
}

/**
 * Dawn polls the device on every turn of Node's event loop, which would take a whole core from a software adapter.
 * A short sleep in each turn gives it back.
 */
function sleepWhilePolling(done: Promise<unknown>): Promise<unknown> {
  const nap = (): void => {
    Atomics.wait(SLEEP_CELL, 0, 0, NAP_MILLISECONDS);
    next = setImmediate(nap);
  };
  let next = setImmediate(nap);
  return done.finally(() => clearImmediate(next));
}

/** Dawn prints warnings when it finds nothing, so it is not asked on a Linux machine that plainly has no GPU. */
function mayHaveDriver(): boolean {
  if (process.platform !== 'linux' || process.env.VK_ICD_FILENAMES || process.env.VK_DRIVER_FILES) {
    return true;
  }
  return readdirSync('/dev').some((name) => /^(dri|dxg|nvidia|mali)/.test(name));
}

function selectSoftwareDriver(): boolean {
  const manifest = findSoftwareDriver();
  if (!manifest) return false;
  process.env.VK_ICD_FILENAMES = manifest;
  preloadLoaderBeside(manifest);
  return true;
}

/**
 * Dawn opens the Vulkan loader by name, and a machine with no GPU often has only the browser's own copy, which lies
 * beside its driver's manifest. Once that copy is in the process, the name finds it.
 */
function preloadLoaderBeside(manifest: string): void {
  const loader = join(dirname(manifest), 'libvulkan.so.1');
  try {
    if (existsSync(loader)) process.dlopen({ exports: {} }, loader, constants.dlopen.RTLD_NOW | RTLD_NODELETE);
  } catch {
    // Node objects that the library is no add-on. RTLD_NODELETE keeps it loaded all the same.
  }
}
