import { Slider as Radix } from 'radix-ui';
import { type ReactElement, useRef } from 'react';
import { rounded } from '../../src/messages/wording.ts';

interface Props {
  label: string;
  range: readonly [number, number];
  logarithmic?: boolean;
  value: number;
  /** `isDragging` is set while the thumb is held. */
  onChange(value: number, isDragging: boolean): void;
}

const NOTCHES = 100;

export function Slider({ label, range, logarithmic, value, onChange }: Props): ReactElement {
  const held = useRef(false);
  const [low, high] = logarithmic ? range.map(Math.log) : range;
  const notch = (NOTCHES * ((logarithmic ? Math.log(value) : value) - low)) / (high - low);
  const valueAt = (at: number): number => {
    const place = (low * (NOTCHES - at) + high * at) / NOTCHES;
    return rounded(logarithmic ? Math.exp(place) : place);
  };
  return (
    <Radix.Root
      className="slider"
      max={NOTCHES}
      value={[Math.round(Math.min(NOTCHES, Math.max(0, notch)))]}
      onPointerDown={() => {
        held.current = true;
      }}
      onLostPointerCapture={() => {
        held.current = false;
      }}
      onValueChange={([at]) => onChange(valueAt(at), held.current)}
      onValueCommit={([at]) => held.current && onChange(valueAt(at), false)}
    >
      <Radix.Track className="track">
        <Radix.Range className="range" />
      </Radix.Track>
      <Radix.Thumb className="thumb" aria-label={label} aria-valuetext={String(rounded(value))} />
    </Radix.Root>
  );
}
