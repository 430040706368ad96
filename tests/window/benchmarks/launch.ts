// The time to the sign-in screen, and the memory with a subject open, each beside a bare Tauri window's.

import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { become, openDemo } from '../harness/demo';
import { childrenOf, Laptop, stop } from '../harness/laptop';
import { haveSite, PASSWORD } from '../harness/site';

const [APP, BARE] = ['casebook-desktop', 'examples/bare'];
const LAUNCHES = 9;
const SETTLED_MS = 4000;

/** Xvfb keeps its pixels in a file, in XWD format. Only every fourth line is read, so that looking costs little. */
class Screen {
  private readonly file: number;
  private readonly starts: number[];
  private readonly width: number;

  constructor(path: string) {
    const header = readFileSync(path);
    const pixels = header.readUInt32BE(0) + 12 * header.readUInt32BE(76);
    this.width = header.readUInt32BE(48);
    this.starts = Array.from({ length: header.readUInt32BE(20) / 4 }, (_, line) => pixels + 4 * line * this.width);
    this.file = openSync(path, 'r');
    onTestFinished(() => closeSync(this.file));
  }

  private line(start: number): Buffer {
    const line = Buffer.allocUnsafe(this.width);
    readSync(this.file, line, 0, this.width, start);
    return line;
  }

  picture(): Buffer[] {
    return this.starts.map((start) => this.line(start));
  }

  /** But for a caret, which blinks across five of the lines. */
  shows(picture: Buffer[]): boolean {
    let differing = 0;
    return this.starts.every((start, at) => picture[at]?.equals(this.line(start)) || ++differing <= 5);
  }

  async until(picture: Buffer[]): Promise<void> {
    while (!this.shows(picture)) await pause(4);
  }
}

const median = (all: number[]) => all.toSorted((a, b) => a - b)[all.length >> 1] ?? NaN;

function report(what: string, unit: string, [ours = NaN, bare = NaN]: number[], goal: number) {
  console.log(`${what}: ${ours.toFixed(0)} ${unit}, and a bare window ${bare.toFixed(0)} ${unit}`);
  console.log(`  ratio ${(ours / bare).toFixed(2)} (the goal is at most ${goal})`);
}

/** Proportional set size, in megabytes. It prints each process's share. */
function memoryOf(pid: string): number {
  const kilobytes = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1]);
  const own = (kilobytes * 1024) / 1e6;
  console.log(`  ${readFileSync(`/proc/${pid}/comm`, 'utf8').trim()} ${own.toFixed(0)} MB`);
  return childrenOf(pid).reduce((sum, child) => sum + memoryOf(child), own);
}

test('launch', async () => {
  const laptop = new Laptop();
  onTestFinished(() => laptop.putAway());
  haveSite(laptop, 'hobit');
  await laptop.switchOn('-fbdir', laptop.folder);
  const screen = new Screen(join(laptop.folder, 'Xvfb_screen0'));
  const empty = screen.picture();
  const programs = [];
  for (const name of [APP, BARE]) {
    const app = laptop.launch(name);
    await pause(SETTLED_MS);
    const picture = screen.picture();
    await stop(app);
    await screen.until(empty);
    expect(screen.shows(picture), `${name} drew nothing`).toBe(false);
    programs.push({ name, picture, times: [] as number[] });
  }
  for (let round = 0; round < LAUNCHES; round += 1) {
    for (const { name, picture, times } of programs) {
      // The last one's helper processes take a moment to end.
      await pause(400);
      const start = performance.now();
      const app = laptop.launch(name);
      await screen.until(picture);
      times.push(performance.now() - start);
      await stop(app);
      await screen.until(empty);
    }
  }
  const medians = programs.map(({ times }) => median(times));
  report('Launch to the sign-in screen', 'ms', medians, 1.25);
});

async function compareMemory(laptop: Laptop, where: string) {
  const settled = () => pause(SETTLED_MS).then(() => laptop.apps.map(memoryOf));
  const ours = await settled();
  await laptop.kill();
  await (await laptop.open(BARE)).sees('A bare window');
  report(`Memory with a subject open, ${where}`, 'MB', [...ours, ...(await settled())], 1.5);
}

test('memory at a site', async () => {
  const laptop = new Laptop();
  onTestFinished(() => laptop.putAway());
  haveSite(laptop, 'hobit', [{ command: 'create_subject' }]);
  const window = await laptop.open();
  await window.signIn('coordinator', PASSWORD);
  await window.openSubject('101-A-001');
  await compareMemory(laptop, 'at a new site');
});

test('memory in the demo', async () => {
  const { laptop, window } = await openDemo({ study: 'hobit', subjects: 12 });
  await become(window, 'Coordinator');
  await window.openSubject('DEMO-A-001');
  await compareMemory(laptop, 'in the demo');
});
