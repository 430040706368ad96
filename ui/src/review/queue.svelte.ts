// The values that a monitor is working through. The cursor moves at once, and each verification is stored behind it.

import { call, explain } from '../api/client';
import { inTurn } from '../api/queue';
import type { Queue, QueueItem } from '../api/types';
import { openDialog } from '../kit/dialogs';
import RaiseDialog from '../queries/RaiseDialog.svelte';

export type Outcome = 'saving' | 'verified' | 'queried' | 'refused';

export class VerificationQueue {
  readonly items: QueueItem[];
  at = $state(0);
  outcomes = $state<(Outcome | undefined)[]>([]);
  problem = $state<string>();
  readonly done = $derived(this.outcomes.filter((it) => it === 'verified' || it === 'queried').length);

  constructor(readonly queue: Queue) {
    this.items = queue.items;
  }

  move(by: number): void {
    this.at = Math.min(Math.max(this.at + by, 0), this.items.length);
  }

  async verify(): Promise<void> {
    const index = this.at;
    this.move(1);
    if (this.outcomes[index] !== 'verified') await this.#set(index, true);
  }

  /** Of the value under the cursor or, if that has not been verified, the one before. */
  async takeBack(): Promise<void> {
    const index = [this.at, this.at - 1].find((it) => ['verified', 'saving'].includes(this.outcomes[it] ?? ''));
    if (index === undefined) return;
    this.at = index;
    await this.#set(index, false);
  }

  async query(): Promise<void> {
    const [index, item] = [this.at, this.items[this.at]];
    if (!item) return;
    const { subject, key: place, value, for_blinded: forBlinded } = item;
    const about = `${subject} · ${item.label}: ${item.text}`;
    if (!(await openDialog(RaiseDialog, { subject, place, value, forBlinded, about }))) return;
    this.outcomes[index] = 'queried';
    this.move(1);
  }

  async #set(index: number, verified: boolean): Promise<void> {
    const item = this.items[index];
    if (!item) return;
    const { subject, key, value, label } = item;
    this.outcomes[index] = 'saving';
    try {
      await inTurn(() => call('set_verified', { subject, key, value, verified }));
      this.outcomes[index] = verified ? 'verified' : undefined;
    } catch (error) {
      this.outcomes[index] = 'refused';
      this.problem = `${subject}, ${label}: ${explain(error)}`;
    }
  }
}
