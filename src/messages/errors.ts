// The classes are defined at the bottom layer, which throws them too. The layers above the GPU take them from here.
export { InputError, LimitError, MeniscusError, messageOf, NoWebGpuError, RunError } from '../../gpu/core/errors.ts';
