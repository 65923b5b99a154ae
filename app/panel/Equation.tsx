import 'katex/dist/katex.min.css';
import katex from 'katex';
import type { ReactElement } from 'react';

export function Equation({ tex }: { tex: string }): ReactElement {
  return <span ref={(element) => void (element && katex.render(tex, element))} />;
}
