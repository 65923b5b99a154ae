import type { Dialog } from '../state/store.ts';
import { setState } from '../state/store.ts';
export function openDialog(dialog: Dialog): void {
  setState({ dialog });
}

export function closeDialog(): void {
  setState({ dialog: undefined });
}

export function showError(error: string): void {
  setState({ error });
}

export function dismissMessage(kind: 'notice' | 'error'): void {
  setState({ [kind]: undefined });
}
