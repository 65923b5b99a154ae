import type { Scene } from '../../src/index.ts';

/** A frame holds the elements of an embedded scene. They are styled inline, so the page needs no style sheet. */
export interface Frame {
  readonly canvas: HTMLCanvasElement;
  /** Sets the button to play or to pause. With `undefined`, the button is hidden. */
  showPlaying(isPlaying?: boolean): void;
  showError(message: string): void;
  remove(): void;
}

const ICONS = {
  play: 'polygon(38% 28%, 74% 50%, 38% 72%)',
  pause: 'polygon(33% 30%, 45% 30%, 45% 70%, 55% 70%, 55% 30%, 67% 30%, 67% 70%, 33% 70%)',
};

function styled<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  style: string,
  parent: HTMLElement,
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return parent.appendChild(element);
}

/** Makes a frame that is as high as its parent or, if that has no height, has the proportions of the domain. */
export function createFrame(parent: HTMLElement, { title, domain: { min, max } }: Scene, toggle: () => void): Frame {
  const ratio = min.length === 3 ? 4 / 3 : (max[0] - min[0]) / (max[1] - min[1]);
  const frame = styled('div', `position:relative;width:100%;height:100%;aspect-ratio:${ratio}`, parent);
  const canvas = styled('canvas', 'position:absolute;inset:0;width:100%;height:100%;touch-action:pan-y', frame);
  Object.assign(canvas, { role: 'img', ariaLabel: title ?? 'A moving interface' });
  const button = styled(
    'button',
    'position:absolute;left:10px;bottom:10px;width:34px;height:34px;padding:0;border:0;border-radius:50%;background:#1f5fce;cursor:pointer',
    frame,
  );
  Object.assign(button, { type: 'button', onclick: toggle });
  const icon = styled('span', 'position:absolute;inset:0;background:#fff', button);
  const note = styled(
    'p',
    'position:absolute;inset:auto 0 0;margin:0;padding:12px;background:#fff;color:#c22b2b;font:13px system-ui',
    frame,
  );
  Object.assign(note, { role: 'alert', hidden: true });
  return {
    canvas,
    showPlaying(isPlaying) {
      Object.assign(button, { hidden: isPlaying === undefined, ariaLabel: isPlaying ? 'Pause' : 'Play' });
      icon.style.clipPath = ICONS[isPlaying ? 'pause' : 'play'];
    },
    showError: (message) => void Object.assign(note, { textContent: message, hidden: false }),
    remove: () => frame.remove(),
  };
}
