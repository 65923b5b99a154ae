export interface GreyImage {
  readonly width: number;
  readonly height: number;
  /** From 0 for black to 1 for white, top row first. */
  readonly brightness: Float32Array;
}

/** The luma of Rec. 709, from channels between 0 and 1. What is transparent shows `behind`. */
export function brightnessOf(red: number, green: number, blue: number, opacity: number, behind = 1): number {
  return opacity * (0.2126 * red + 0.7152 * green + 0.0722 * blue) + (1 - opacity) * behind;
}
