// The clocks of treatments that are under way, and the chime when one falls due. They go on over the lock screen.

import { call } from '../api/client';
import type { Timer } from '../api/types';
import { every } from '../api/work.svelte';
import { device } from './device.svelte';

const POLL_MS = 2000;

class Timers {
  #read = $state.raw<{ person: string; timers: Timer[] }>();
  /** What was read for one person is never shown to the next, even for a moment. */
  readonly running = $derived(this.#read?.person === device.person ? this.#read.timers : []);
  #prompts = 0;

  watch(): () => void {
    return every(POLL_MS, () => this.refresh());
  }

  async refresh(): Promise<void> {
    const { person } = device;
    const timers = await call('timers').catch(() => undefined);
    if (!timers) return;
    this.#read = { person, timers };
    const prompts = timers.reduce((sum, timer) => sum + timer.prompts, 0);
    if (prompts > this.#prompts) chime();
    this.#prompts = prompts;
  }
}

let sound: AudioContext | undefined;

function chime(): void {
  if (typeof AudioContext === 'undefined') return;
  sound ??= new AudioContext();
  for (const [delay, pitch] of [
    [0, 880],
    [0.22, 1175],
  ] as const) {
    const start = sound.currentTime + delay;
    const tone = new OscillatorNode(sound, { frequency: pitch });
    const volume = new GainNode(sound, { gain: 0.2 });
    volume.gain.setTargetAtTime(0, start, 0.15);
    tone.connect(volume).connect(sound.destination);
    tone.start(start);
    tone.stop(start + 0.8);
  }
}

export const timers = new Timers();
