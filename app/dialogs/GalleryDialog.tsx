import { Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { ModelEntry } from '../../src/models/registry.ts';
import { useSession } from '../session/context.ts';
import { openGalleryScene } from '../session/files.ts';
import { blankScene } from '../session/scenes.ts';
import { Modal } from '../ui/Modal.tsx';
import { GalleryCards } from './GalleryCards.tsx';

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
      <button key={id} type="button" className="button" onClick={() => session.open(async () => blankScene(id))}>
        <Plus aria-hidden size={15} /> Blank: {title}
      </button>
    ));
  return (
    <Modal title="Gallery" wide tools={search}>
      <GalleryCards query={query} onOpen={(name) => openGalleryScene(session, name)} beside={blanks} />
    </Modal>
  );
}
