import type { ReactElement } from 'react';
import { NoWebGpuError } from '../src/index.ts';
import { messageOf } from '../src/messages/errors.ts';
import { GalleryCards } from './dialogs/GalleryCards.tsx';
import { Brand } from './ui/Brand.tsx';

const HEADINGS: Record<NoWebGpuError['reason'], string> = {
  'insecure-origin': 'WebGPU needs a secure page',
  'no-api': 'This browser has no WebGPU',
  'no-adapter': 'WebGPU found no graphics adapter',
};

function remediesFor(reason: NoWebGpuError['reason']): string[] {
  if (reason === 'insecure-origin') {
    return ['Open this page over https.', 'If it runs on your own machine, open it as localhost or 127.0.0.1.'];
  }
  const { userAgent } = navigator;
  if (/Firefox/.test(userAgent)) {
    return ['Update Firefox.', 'If that is not enough, open about:config, turn on dom.webgpu.enabled, and restart it.'];
  }
  if (!/Chrome/.test(userAgent)) return ['Update to Safari 26 or later, or open this page in Chrome or Edge.'];
  return [
    'Update the browser, and turn on “Use graphics acceleration when available” at chrome://settings/system.',
    'On Linux, also turn on “Unsafe WebGPU Support” and “Vulkan” at chrome://flags, and restart it.',
  ];
}

/** Tells why this browser cannot run the app and what to do about it, and shows the gallery. */
export function NoWebGpu({ error }: { error: unknown }): ReactElement {
  const reason = error instanceof NoWebGpuError ? error.reason : 'no-adapter';
  return (
    <main className="no-webgpu">
      <Brand />
      <h2>{HEADINGS[reason]}</h2>
      <p className="prose">
        Meniscus moves interfaces live on your graphics card, and needs WebGPU to do so.
        {!(error instanceof NoWebGpuError) && ` The browser said: ${messageOf(error)}`}
      </p>
      <ul>
        {remediesFor(reason).map((remedy) => (
          <li key={remedy}>{remedy}</li>
        ))}
        <li>
          With no graphics card, <code>meniscus --software</code> opens the app on Chromium’s software adapter.
        </li>
      </ul>
      <GalleryCards />
    </main>
  );
}
