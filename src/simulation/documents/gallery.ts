import { modelEntry } from '../../models/registry.ts';

/**
 * This is an entry of public/gallery/index.json. The scene is `<name>.json` beside it, and its thumbnail `<name>.png`.
 */
export interface GalleryEntry {
  readonly name: string;
  readonly model: string;
  readonly title: string;
  /** The description says what to watch for. */
  readonly description: string;
  /** This is the step that the thumbnail shows. */
  readonly poster: number;
  /** A heavy scene is slow without a real GPU. */
  readonly heavy?: boolean;
}

/** Returns the first scene of each family. */
export function leadsOf(gallery: readonly GalleryEntry[]): GalleryEntry[] {
  const families = gallery.map(({ model }) => modelEntry(model).family);
  return gallery.filter((_, index) => families.indexOf(families[index]) === index);
}
