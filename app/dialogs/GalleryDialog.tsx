import { Plus } from 'lucide-react';
import { type ReactElement, useCallback, useEffect, useMemo, useState } from 'react';
import type { ModelEntry } from '../../src/models/registry.ts';
import { blankScene } from '../../src/simulation/documents/edit.ts';
import { useSession } from '../session/context.ts';
import { openGalleryScene } from '../session/files.ts';
import { Warmer } from '../session/warmer.ts';
import { useApp } from '../state/store.ts';
import { Modal } from '../ui/Modal.tsx';
import { GalleryCards } from './GalleryCards.tsx';
import { StoredWorks } from './StoredWorks.tsx';

export function GalleryDialog(): ReactElement {
  const session = useSession();
  const [query, setQuery] = useState('');
  const gpu = useApp((state) => state.gpu);
  const warmer = useMemo(() => gpu && new Warmer(gpu), [gpu]);
  useEffect(() => () => warmer?.stop(), [warmer]);
  const warm = useCallback((names: string[]) => warmer?.want(names), [warmer]);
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
      <GalleryCards query={query} onOpen={(name) => openGalleryScene(session, name)} onLikely={warm} beside={blanks} />
    </Modal>
  );
}
