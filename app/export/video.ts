import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_HIGH,
  WebMOutputFormat,
} from 'mediabunny';
import { RunError } from '../../src/messages/errors.ts';
import { layoutOf, pictureOf } from '../picture/still.ts';
import { Rivals } from '../playback/rivals.ts';
import { Track } from '../playback/track.ts';
import { getState } from '../state/store.ts';
import type { FileMaker } from './save.ts';

const FRAME_RATE = 30;
/** The last picture stays for this long. */
const HOLD_SECONDS = 0.5;

export interface VideoSettings {
  readonly lastStep: number;
  readonly seconds: number;
  readonly longest: number;
}

/** Replays the run from its start, so the video is smooth however slow the run is. It is MP4 where it can be. */
export function videoFile({ lastStep, seconds, longest }: VideoSettings): FileMaker {
  return async ({ gpu, document }, { tasks }) => {
    const state = getState();
    const layout = layoutOf(state, longest);
    // Encoders want even sides.
    const width = layout.width + (layout.width % 2);
    const height = layout.height + (layout.height % 2);
    const codec = await getFirstEncodableVideoCodec(['avc', 'vp9', 'vp8'], { width, height });
    if (!codec)
      throw new RunError('This browser cannot encode a video of this size. Choose a smaller one, or use Chrome.');
    const canvas = new OffscreenCanvas(width, height);
    const output = new Output({
      format: codec === 'avc' ? new Mp4OutputFormat() : new WebMOutputFormat(),
      target: new BufferTarget(),
    });
    const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_HIGH });
    output.addVideoTrack(source, { frameRate: FRAME_RATE });

    const track = await Track.start(gpu, document);
    const rivals = new Rivals();
    track.length = lastStep;
    try {
      await output.start();
      const frames = Math.round(FRAME_RATE * seconds);
      let shownStep = -1;
      for (let frame = 0; frame <= frames + FRAME_RATE * HOLD_SECONDS; frame++) {
        const step = Math.round(lastStep * Math.min(1, frame / frames));
        if (step !== shownStep) {
          if (step > 0) await track.advance(step);
          await rivals.follow(track, state.compare);
          await track.findMarks(state.view.marks);
          await rivals.measure(state.view.marks);
          const picture = await pictureOf({ ...state, ...track.shown, rivals: rivals.shown }, longest);
          canvas.getContext('2d', { willReadFrequently: true })?.drawImage(picture, 0, 0, width, height);
          shownStep = step;
        }
        await source.add(frame / FRAME_RATE, 1 / FRAME_RATE);
        tasks.report(Math.min(1, frame / frames));
        tasks.stopIfCancelled();
      }
      await output.finalize();
      return { contents: output.target.buffer as ArrayBuffer, ending: output.format.fileExtension };
    } finally {
      if (output.state !== 'finalized') await output.cancel();
      track.dispose();
      rivals.dispose();
    }
  };
}
