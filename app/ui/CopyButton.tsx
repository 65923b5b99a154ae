import { type ReactElement, useState } from 'react';
import { showError } from '../commands/dialogs.ts';

export function CopyButton({ text, label, primary }: { text: string; label: string; primary?: boolean }): ReactElement {
  const [copied, setCopied] = useState<string>();
  const copy = (): void =>
    void navigator.clipboard.writeText(text).then(
      () => setCopied(text),
      () => showError('The browser did not allow copying. Select the text, and copy it by hand.'),
    );
  return (
    <button type="button" className={primary ? 'button primary' : 'button'} onClick={copy}>
      {copied === text ? 'Copied' : label}
    </button>
  );
}
