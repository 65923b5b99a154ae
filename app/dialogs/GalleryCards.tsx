import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../src/messages/errors.ts';
import { MODELS, type ModelEntry, modelEntry } from '../../src/models/registry.ts';
import { type GalleryEntry, leadsOf } from '../../src/simulation/documents/gallery.ts';
import { fetchGallery } from '../session/files.ts';

interface Props {
  query?: string;
  /** Without this handler, the cards cannot be pressed. */
  onOpen?(name: string): void;
  /** Hears of scenes that are likely to be opened: those that lead the families, and a light one that is pointed at. */
  onLikely?(names: string[]): void;
  /** This is what goes beside the heading of a family. */
  beside?(models: ModelEntry[]): ReactNode;
}

const LINGER_MILLISECONDS = 250;

/** Shows the gallery's scenes, by family. */
export function GalleryCards({ query = '', onOpen, onLikely, beside }: Props): ReactElement {
  const [entries, setEntries] = useState<GalleryEntry[] | Error>();
  useEffect(() => void fetchGallery().then(setEntries, (error) => setEntries(new Error(messageOf(error)))), []);
  useEffect(() => {
    if (Array.isArray(entries)) onLikely?.(leadsOf(entries).map(({ name }) => name));
  }, [entries, onLikely]);
  if (!Array.isArray(entries)) return <p className="prose">{entries?.message ?? 'Loading the gallery…'}</p>;

  const words = query.toLowerCase().split(/\s+/);
  const found = entries.filter(({ title, description, model }) => {
    const text =
      `${title} ${description} ${model} ${modelEntry(model).title} ${modelEntry(model).family}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const families = [...new Set(found.map(({ model }) => modelEntry(model).family))];
  if (found.length === 0) return <p className="prose">No scene matches “{query}”.</p>;
  return (
    <>
      {families.map((family) => (
        <section key={family} className="family">
          <header>
            <h3>{family}</h3>
            {beside?.(MODELS.filter((model) => model.family === family))}
          </header>
          <div className="cards">
            {found
              .filter(({ model }) => modelEntry(model).family === family)
              .map((entry) => (
                <Card key={entry.name} entry={entry} onOpen={onOpen} onLikely={onLikely} />
              ))}
          </div>
        </section>
      ))}
    </>
  );
}

function Card({ entry, onOpen, onLikely }: { entry: GalleryEntry } & Pick<Props, 'onOpen' | 'onLikely'>): ReactElement {
  const { name, model, title, description, heavy } = entry;
  const [isPointedAt, setPointedAt] = useState(false);
  useEffect(() => {
    const timer = isPointedAt && !heavy ? setTimeout(() => onLikely?.([name]), LINGER_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [isPointedAt, heavy, name, onLikely]);
  const contents = (
    <>
      <img src={`gallery/${name}.png`} alt="" loading="lazy" />
      <strong>{title}</strong>
      <span className="prose">{description}</span>
      <span className="tags">
        <span>{modelEntry(model).title}</span>
        {heavy && <span className="heavy">Heavy</span>}
      </span>
    </>
  );
  if (!onOpen) return <div className="card">{contents}</div>;
  return (
    <button
      type="button"
      className="card"
      onClick={() => onOpen(name)}
      onPointerEnter={() => setPointedAt(true)}
      onPointerLeave={() => setPointedAt(false)}
    >
      {contents}
    </button>
  );
}
