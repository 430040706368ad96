// One field of one form: its stored state, the text being typed into it, and what became of the last try to store it.

import { call, explain, Refusal, refused } from '../api/client';
import { inTurn } from '../api/queue';
import type {
  ErrorOption,
  FieldKey,
  FieldLayout,
  FieldState,
  Input,
  PastedCell,
  Place,
  Query,
  Value,
  VerifiedField,
} from '../api/types';
import { toast } from '../kit/toasts.svelte';
import { said, t } from '../language/t';
import { forgo, keepSoon } from './drafts';
import type { Editor } from './editor.svelte';
import { focusStop } from './stops';

const SLOW_MS = 150;

let made = 0;

export class Entry {
  /** The id of its control in the page. */
  readonly id = `field-${++made}`;
  readonly editor: Editor;
  readonly key: FieldKey;
  readonly layout: FieldLayout;

  state: FieldState;
  /** It stands in the way of completing the form. */
  blocks = $state(false);
  /** Text that is not stored. A reply never replaces it. */
  typed = $state<string>();
  /** It has been typed in since the last try to store it, so leaving it will store it. */
  edited = $state(false);
  /** What has been sent, and not yet answered. */
  pending = $state.raw<{ input: Input }>();
  /** Its answer has taken long enough to be worth showing. Drawing that at once would only hold the answer up. */
  slow = $state(false);
  saved = $state(false);
  refusal = $state.raw<{ message: string; options: ErrorOption[] }>();
  warnings = $state.raw<string[]>([]);
  /** What the field held when the typing began. A colleague's value that comes in meanwhile is not overwritten. */
  #typedOver: Value | undefined;

  constructor(editor: Editor, key: FieldKey, layout: FieldLayout, state: FieldState, draft: string | undefined) {
    this.editor = editor;
    this.key = key;
    this.layout = layout;
    this.state = $state.raw(state);
    this.typed = draft;
  }

  get text(): string {
    return this.typed ?? this.state.text;
  }

  get writable(): boolean {
    return this.editor.writable && !this.layout.computed && !this.editor.allocation?.fixed.includes(this.key.field);
  }

  get invalid(): boolean {
    return this.refusal !== undefined || (this.state.findings ?? []).some(({ level }) => level === 'hard');
  }

  get queries(): Query[] {
    return this.editor.review.queries.filter(({ place }) => this.#isAt(place));
  }

  get verification(): VerifiedField | undefined {
    return this.editor.review.verified.find(({ key }) => this.#isAt(key));
  }

  #isAt({ field, row }: Place): boolean {
    return field === this.key.field && row?.id === this.key.row?.id;
  }

  /** The codes to show as chosen, counting a pick that is still on its way. */
  get chosen(): string[] {
    if (this.pending) return [this.pending.input].flat().filter((code) => typeof code === 'string');
    const { value } = this.state;
    if (value.type === 'yes_no') return [value.yes ? 'yes' : 'no'];
    if (value.type === 'choice') return [value.code];
    return value.type === 'choices' ? value.codes : [];
  }

  /** What ties its control to its label and its messages. */
  get attributes() {
    return {
      id: this.id,
      'data-stop': '',
      'aria-labelledby': `${this.id}-label`,
      // In a table that label is out of sight, and some tools then pass it over.
      'aria-label': this.key.row ? this.layout.label : undefined,
      'aria-describedby': `${this.id}-help ${this.id}-messages`,
      'aria-invalid': this.invalid,
    };
  }

  get control(): HTMLElement | null {
    return document.getElementById(this.id);
  }

  reveal(): void {
    focusStop(this.control, 'center');
  }

  type(text: string): void {
    if (this.typed === undefined) this.#typedOver = this.state.value;
    this.typed = text;
    this.edited = true;
    this.saved = false;
    keepSoon(this, () => this.#keepDraft());
  }

  discard(): void {
    this.typed = undefined;
    this.edited = false;
    this.refusal = undefined;
    forgo(this);
    this.#keepDraft();
  }

  pasted({ text, outcome, message }: PastedCell): void {
    const refused = outcome === 'unreadable';
    this.typed = refused ? text : undefined;
    this.refusal = refused ? { message: message ?? '', options: [] } : undefined;
    this.edited = false;
    this.saved = !refused;
  }

  async storeTyped(): Promise<boolean> {
    if (this.typed === undefined) return true;
    if (this.typed === this.state.text && !this.pending) {
      this.discard();
      return true;
    }
    return this.store(this.typed.trim() === '' ? null : this.typed);
  }

  /** Says whether the value is now stored. */
  async store(input: Input): Promise<boolean> {
    const { editor, key, typed } = this;
    const pending = { input };
    const seen = (typed === undefined ? undefined : this.#typedOver) ?? this.state.value;
    const over = this.state.conflict ? undefined : seen;
    // The app itself keeps text that it cannot read, or wants a reason for, so no draft need go first.
    forgo(this);
    this.pending = pending;
    this.edited = false;
    this.saved = false;
    const waiting = setTimeout(() => (this.slow = true), SLOW_MS);
    try {
      const update = await editor.change(
        t('Change “{label}”', { label: this.layout.label }),
        (reason) =>
          editor.trial?.attempt({ ...key, value: input }) ??
          call('set_value', { subject: editor.subject.number, key, value: input, reason, over }),
        this.state.value.type === 'unanswered',
      );
      if (!update) return false;
      if (this.typed === typed && !this.edited) this.typed = undefined;
      this.refusal = undefined;
      this.warnings = update.warnings;
      this.saved = !editor.trial;
      if (editor.closed) for (const warning of update.warnings) toast('attention', said(warning));
      return true;
    } catch (error) {
      this.#refuse(error);
      return false;
    } finally {
      clearTimeout(waiting);
      if (this.pending === pending) [this.pending, this.slow] = [undefined, false];
      if (this.typed !== undefined) keepSoon(this, () => this.#keepDraft());
    }
  }

  #keepDraft(): void {
    if (this.editor.trial) return;
    const draft = { subject: this.editor.subject.number, key: this.key, text: this.typed ?? null };
    inTurn(() => call('save_draft', draft)).catch((error: unknown) => this.#refuse(error));
  }

  #refuse(error: unknown): void {
    const message = explain(error);
    this.refusal = { message, options: error instanceof Refusal ? error.options : [] };
    if (this.editor.closed && !refused(error, 'locked')) {
      toast(
        'danger',
        t('“{label}” in {title} was not saved. {message}', {
          label: this.layout.label,
          title: this.editor.state.title,
          message,
        }),
      );
    }
  }
}
