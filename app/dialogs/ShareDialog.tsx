import { type ReactElement, useState } from 'react';
import { fragmentOf, MAX_LINK_LENGTH } from '../../src/simulation/documents/link.ts';
import { asSaved, save, sceneFile } from '../export/save.ts';
import { useSession } from '../session/context.ts';
import { getState, useApp } from '../state/store.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Offer } from '../ui/Offer.tsx';

/** Chat and mail programs often cut links that have more characters than this. */
const SAFE_LINK = 4000;

/** A run that has been painted on has left its stop behind, so it is shared up to where it is now. */
function currentFragment(): string {
  const { scene, start, steps } = getState();
  return scene ? fragmentOf(asSaved({ ...scene, stop: start?.stop ?? (steps > 0 ? { steps } : undefined) })) : '';
}

export function ShareDialog(): ReactElement {
  const session = useSession();
  const [fragment] = useState(currentFragment);
  const title = useApp((state) => state.title || 'Meniscus');
  const link = location.origin + location.pathname + fragment;
  const escaped = title.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const snippet = `<iframe src="${new URL('embed.html', location.href)}${fragment}" title="${escaped}" width="640" height="480" loading="lazy" style="border: 0"></iframe>`;
  const shown = (label: string, text: string): ReactElement => (
    <input className="field code" aria-label={label} readOnly value={text} onFocus={(event) => event.target.select()} />
  );
  const count = link.length.toLocaleString('en');

  if (link.length > MAX_LINK_LENGTH) {
    return (
      <Modal title="Share">
        <Offer
          title="Too large for a link"
          about={`This scene needs ${count} characters, and a link holds ${MAX_LINK_LENGTH.toLocaleString('en')}. Send it as a file, which opens here and on the command line.`}
        >
          <button type="button" className="button primary" onClick={() => save(session, sceneFile)}>
            Save scene
          </button>
        </Offer>
      </Modal>
    );
  }
  return (
    <Modal title="Share">
      <Offer
        title="Link"
        about={`The scene and your edits are in the link itself, and play from the start. Nothing is uploaded.${link.length > SAFE_LINK ? ` It has ${count} characters, which some chat programs cut short.` : ''}`}
        settings={shown('Link', link)}
      >
        <CopyButton text={link} label="Copy link" primary />
      </Offer>
      <Offer
        title="Embed"
        about="The live scene without the panels, for a page or for slides."
        settings={shown('Embed snippet', snippet)}
      >
        <CopyButton text={snippet} label="Copy code" />
      </Offer>
      {/^(localhost|127\.|\[::1)/.test(location.hostname) && (
        <p className="prose">
          The app is served from this computer, so others can open these only while they serve it at the same address.
        </p>
      )}
    </Modal>
  );
}
