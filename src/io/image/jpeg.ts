import jpeg from 'jpeg-js';
import { InputError, messageOf } from '../../messages/errors.ts';
import type { Raster } from './raster.ts';

const MAX_MEGAPIXELS = 25;
const ORIENTATION_TAG = 0x112;

/** Reads a JPEG, and turns it as its camera says. */
export function readJpeg(bytes: Uint8Array): Raster {
  const { width, height, data, exifBuffer } = decode(bytes);
  const orientation = orientationOf(exifBuffer);
  const swaps = orientation >= 5;
  const mirrorsX = [2, 3, 7, 8].includes(orientation);
  const mirrorsY = [3, 4, 6, 7].includes(orientation);
  const shownWidth = swaps ? height : width;
  const stored = (pixel: number): number => {
    const across = pixel % shownWidth;
    const down = Math.floor(pixel / shownWidth);
    const x = swaps ? down : across;
    const y = swaps ? across : down;
    return (mirrorsY ? height - 1 - y : y) * width + (mirrorsX ? width - 1 - x : x);
  };
  return {
    width: shownWidth,
    height: swaps ? width : height,
    lossy: true,
    channel: (pixel, index) => data[4 * (orientation === 1 ? pixel : stored(pixel)) + index] / 255,
  };
}

function decode(bytes: Uint8Array): jpeg.UintArrRet & { exifBuffer?: Uint8Array } {
  try {
    return jpeg.decode(bytes, { useTArray: true, maxResolutionInMP: MAX_MEGAPIXELS, maxMemoryUsageInMB: 1024 });
  } catch (error) {
    if (!/limit exceeded/.test(messageOf(error))) throw error;
    throw new InputError(`The picture has more than ${MAX_MEGAPIXELS} million pixels. Scale it down.`);
  }
}

/** Returns the orientation from 1 to 8, as EXIF numbers them. The block is a zero byte, and then a TIFF file. */
function orientationOf(exif: Uint8Array = new Uint8Array()): number {
  try {
    const tiff = new DataView(exif.buffer, exif.byteOffset + 1, exif.length - 1);
    const isLittle = tiff.getUint8(0) === 0x49;
    const directory = tiff.getUint32(4, isLittle);
    for (let entry = 0; entry < tiff.getUint16(directory, isLittle); entry++) {
      const at = directory + 2 + 12 * entry;
      if (tiff.getUint16(at, isLittle) === ORIENTATION_TAG) return tiff.getUint16(at + 8, isLittle);
    }
  } catch {
    // A picture without a readable block is upright.
  }
  return 1;
}
