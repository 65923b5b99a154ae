import { type ComponentType, lazy, type ReactElement, Suspense } from 'react';
import { closeDialog, showError } from '../commands/dialogs.ts';
import { type Dialog, useApp } from '../state/store.ts';

/** Makes a dialog load lazily. If it does not load, it closes with an error. */
function loaded(load: () => Promise<ComponentType>): ComponentType {
  const fail = (): ComponentType => {
    closeDialog();
    showError('This part of the app did not load. Check the connection, and reload the page.');
    return () => null;
  };
  return lazy(async () => ({ default: await load().catch(fail) }));
}

/** Each dialog loads when it is first opened. */
const DIALOGS: Record<Dialog['kind'], ComponentType> = {
  gallery: loaded(async () => (await import('./GalleryDialog.tsx')).GalleryDialog),
  formula: loaded(async () => (await import('./FormulaDialog.tsx')).FormulaDialog),
  sweep: loaded(async () => (await import('./SweepDialog.tsx')).SweepDialog),
  import: loaded(async () => (await import('./ImportDialog.tsx')).ImportDialog),
  sheet: loaded(async () => (await import('./SheetDialog.tsx')).SheetDialog),
  export: loaded(async () => (await import('./ExportDialog.tsx')).ExportDialog),
  share: loaded(async () => (await import('./ShareDialog.tsx')).ShareDialog),
  chain: loaded(async () => (await import('./ChainDialog.tsx')).ChainDialog),
  study: loaded(async () => (await import('./StudyDialog.tsx')).StudyDialog),
  verify: loaded(async () => (await import('./VerifyDialog.tsx')).VerifyDialog),
  benchmark: loaded(async () => (await import('./BenchmarkDialog.tsx')).BenchmarkDialog),
  help: loaded(async () => (await import('./HelpDialog.tsx')).HelpDialog),
};

export function Dialogs(): ReactElement {
  const Open = useApp(({ dialog }) => dialog && DIALOGS[dialog.kind]);
  return <Suspense>{Open && <Open />}</Suspense>;
}
