import { Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { ModelEntry } from '../../src/models/registry.ts';
import { useSession } from '../session/context.ts';
import { openGalleryScene } from '../session/files.ts';
import { blankScene } from '../session/scenes.ts';
import { Modal } from '../ui/Modal.tsx';
import { GalleryCards } from './GalleryCards.tsx';
import { StoredWorks } from './StoredWorks.tsx';

export function GalleryDialog(): ReactElement {
  const session = useSession();
  const [query, setQuery] = useState('');
  const search = (
    <input
      className="field search"
      type="search"
      aria-label="Search the gallery"
      placeholder="Search"
      value={query}
      onChange={(event) => setQuery(event.target.value)}
    />
  );
  const blanks = (models: ModelEntry[]): ReactElement[] =>
    models.map(({ id, title }) => (
      <button
        key={id}
        type="button"
        className="button"
        onClick={() => session.open(() => blankScene(id), { keep: false })}
      >
        <Plus aria-hidden size={15} /> Blank: {title}
      </button>
    ));
  return (
    <Modal title="Gallery" size="wide" tools={search}>
      <StoredWorks query={query} />
      <GalleryCards query={query} onOpen={(name) => openGalleryScene(session, name)} beside={blanks} />
    </Modal>
  );
}
