// The vaults on this device and who is signed in, kept in step with the app's idle lock.

import { call, explain, type Command } from '../api/client';
import type { DemoAccount, SetUpSite, Status } from '../api/types';
import { every } from '../api/work.svelte';
import { keepDrafts } from '../form/drafts';
import { speak } from '../language/current.svelte';
import { learn } from '../language/t';

const POLL_MS = 2000;

class Device {
  status = $state.raw<Status>();
  problem = $state<string>();
  readonly session = $derived(this.status?.session ?? null);
  readonly person = $derived(personOf(this.status));
  /** Who one can be in the demo: anyone at its site, and those at its centre who have a role of their own there. */
  readonly demoRoles = $derived(
    (this.status?.vaults.filter(({ training }) => training) ?? []).flatMap(({ id, demo_accounts }, index) =>
      demo_accounts
        .filter(({ role }) => index === 0 || (role !== 'monitor' && role !== 'administrator'))
        .map((account) => ({ vault: id, account })),
    ),
  );
  /** The vault last in use, which sign-in offers first. */
  lastVault: string | undefined;
  /** Whom the idle lock shut out. They are likely to be the next to sign in, as someone who locked on purpose is not. */
  interrupted: string | undefined;

  #newKey = $state.raw<{ key: string; person: string }>();
  /** A new site's recovery key, until the person who set it up has shown that they kept it. */
  readonly unconfirmedKey = $derived(this.#newKey?.person === this.person ? this.#newKey.key : undefined);

  #changes = 0;
  #changing = false;

  /** The UI only hides what the gate would refuse. */
  may(command: Command): boolean {
    return this.session?.commands.includes(command) ?? false;
  }

  watch(): () => void {
    return every(POLL_MS, () => this.refresh());
  }

  async refresh(): Promise<void> {
    if (this.#changing) return;
    const changes = this.#changes;
    try {
      const status = await call('status');
      await learn(status.language);
      if (changes === this.#changes) this.#show(status);
    } catch (error) {
      this.problem = explain(error);
    }
  }

  /** Runs a command that changes who is signed in. A poll that was begun before it ended is out of date. */
  async change(work: () => Promise<Status>): Promise<void> {
    this.#changes += 1;
    this.#changing = true;
    try {
      const status = await work();
      await learn(status.language);
      this.#show(status);
    } finally {
      this.#changing = false;
    }
  }

  lock(): Promise<void> {
    return this.change(async () => {
      await keepDrafts();
      return call('lock');
    });
  }

  enterDemo(vault: string, { user, password }: DemoAccount): Promise<void> {
    return this.change(async () => {
      await keepDrafts();
      if (this.session) await call('lock');
      return call('sign_in', { vault, user, password });
    });
  }

  setUpSite(site: SetUpSite): Promise<void> {
    return this.change(async () => {
      const { recovery_key: key, status } = await call('set_up_site', site);
      this.#newKey = { key, person: personOf(status) };
      return status;
    });
  }

  forgetRecoveryKey(): void {
    this.#newKey = undefined;
  }

  #show(status: Status): void {
    speak(status.language, status.form_language);
    this.lastVault = status.session?.vault ?? this.lastVault;
    if (this.session) this.interrupted = status.session || this.#changing ? undefined : this.session.user;
    if (JSON.stringify(status) !== JSON.stringify(this.status)) this.status = status;
  }
}

function personOf(status: Status | undefined): string {
  return JSON.stringify([status?.session?.vault, status?.session?.user]);
}

export const device = new Device();
