import { Trash2 } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { MODELS } from '../../src/models/registry.ts';
import { useSession } from '../session/context.ts';
import { type Card, deleteWork, listCards, WATCHED } from '../session/storage.ts';

/** Shows what the user has made in this browser, the latest first. */
export function StoredWorks({ query }: { query: string }): ReactElement | null {
  const session = useSession();
  const [cards, setCards] = useState<Card[]>([]);
  const [toDelete, setToDelete] = useState<string>();
  useEffect(() => {
    const list = (): Promise<void> => listCards().then(setCards, () => {});
    void list();
    // The open work gets its picture now.
    session.queue('Saving', () => session.autosave.leave().then(list));
  }, [session]);
  const found = cards.filter(({ id, title }) => id !== WATCHED && title.toLowerCase().includes(query.toLowerCase()));
  if (found.length === 0) return null;
  const remove = (id: string): void => void deleteWork(id).then(listCards).then(setCards);
  return (
    <section className="family" aria-label="Your work">
      <header>
        <h3>Your work</h3>
        <span className="prose">Kept in this browser</span>
      </header>
      <div className="cards stored">
        {found.map(({ id, title, model, steps, savedAt, thumbnail }) => (
          <div key={id}>
            <button type="button" className="card" onClick={() => session.resume(() => session.autosave.load(id))}>
              <Thumbnail picture={thumbnail} />
              <strong>{title || 'Untitled'}</strong>
              <span className="prose">
                Step {steps}, {new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
              </span>
              <span className="tags">{MODELS.find((each) => each.id === model)?.title}</span>
            </button>
            <button
              type="button"
              className={toDelete === id ? 'button' : 'button icon'}
              aria-label={toDelete === id ? undefined : `Delete ${title || 'Untitled'}`}
              onClick={() => (toDelete === id ? remove(id) : setToDelete(id))}
              onBlur={() => setToDelete(undefined)}
            >
              {toDelete === id ? 'Delete for good' : <Trash2 aria-hidden size={15} />}
            </button>
          </div>
        ))}
      </div>
    </section>
  );
}

function Thumbnail({ picture }: { picture?: Blob }): ReactElement {
  const [url, setUrl] = useState('icon.svg');
  useEffect(() => {
    const reader = new FileReader();
    reader.onload = () => setUrl(String(reader.result));
    if (picture) reader.readAsDataURL(picture);
    return () => reader.abort();
  }, [picture]);
  return <img src={url} alt="" />;
}
