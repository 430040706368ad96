// What can be done to any field besides answering it, and the keys that do it.

import { openDialog } from '../kit/dialogs';
import type { Entry } from './entry.svelte';
import HistoryDialog from './HistoryDialog.svelte';
import MissingDialog from './MissingDialog.svelte';
import { thenMoveOn } from './type-ahead';

export function hasHistory(entry: Entry): boolean {
  return !entry.layout.computed;
}

export function canBeMissing(entry: Entry): boolean {
  return entry.writable && (entry.layout.missing_reasons.length > 0 || entry.state.value.type !== 'unanswered');
}

export function showHistory(entry: Entry): void {
  if (hasHistory(entry)) void openDialog(HistoryDialog, { entry });
}

export async function askWhyMissing(entry: Entry): Promise<void> {
  if (!canBeMissing(entry)) return;
  const { control } = entry;
  const input = await openDialog(MissingDialog, { entry });
  if (input === undefined || !control) return;
  control.focus();
  if (input === null) await entry.store(null);
  else thenMoveOn(control, () => entry.store(input));
}

/** An attachment for the element round a field. Keys are matched by place, since Option+H types a dot on a Mac. */
export function fieldKeys(entry: Entry) {
  return (element: HTMLElement) => {
    const listening = new AbortController();
    const act = (event: KeyboardEvent) => {
      const action = { KeyH: showHistory, KeyM: askWhyMissing }[event.code];
      if (!action || !event.altKey || event.ctrlKey) return;
      event.preventDefault();
      void action(entry);
    };
    element.addEventListener('keydown', act, listening);
    element.addEventListener('focusin', () => (entry.editor.current = entry), listening);
    return () => listening.abort();
  };
}
