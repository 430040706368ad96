// A laptop of its own for each test: a display, a home folder, and the real programs.

import { type ChildProcess, spawn, spawnSync, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
} from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { Builder } from 'selenium-webdriver';
import { eventually, Window } from './window';

export const ROOT = resolve(import.meta.dirname, '../../..');
/** A folder of installed programs. They are run as a user would: not as root, away from the checkout, with no settings. */
const INSTALLED = process.env.CASEBOOK_PROGRAMS;
const NOBODY = INSTALLED && process.getuid?.() === 0 ? 65_534 : undefined;
const BUILT = [process.env.CARGO_TARGET_DIR ?? 'target', process.env.CASEBOOK_PROFILE ?? 'debug'];
export const PROGRAMS = INSTALLED ?? resolve(ROOT, ...BUILT);
const program = (name: string) => join(PROGRAMS, name);

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function listening(port: number): Promise<boolean> {
  return eventually(`port ${port} to open`, async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').finally(() => socket.destroy());
    return true;
  });
}

export async function stop(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
  if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, 'exit');
}

export function childrenOf(pid: number | string): string[] {
  const tasks = `/proc/${pid}/task`;
  return readdirSync(tasks).flatMap((task) => readFileSync(`${tasks}/${task}/children`, 'utf8').match(/\d+/g) ?? []);
}

export class Laptop {
  readonly folder = mkdtempSync(join(tmpdir(), 'casebook-window-'));
  readonly home = join(this.folder, 'home');
  readonly data = join(this.home, INSTALLED ? '.local/share' : '', 'casebook');
  readonly serverData = INSTALLED ? `${this.data}-server` : join(this.folder, 'server');
  readonly logs = join(this.folder, 'logs');
  private readonly children: ChildProcess[] = [];
  private display: string | undefined;
  private driver: ChildProcess | undefined;

  constructor() {
    for (const folder of [join(this.home, 'tmp'), this.logs]) mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (NOBODY)
      for (const folder of [this.folder, this.home, join(this.home, 'tmp')]) chownSync(folder, NOBODY, NOBODY);
  }

  private get account() {
    return INSTALLED ? { cwd: this.home, uid: NOBODY, gid: NOBODY } : {};
  }

  private get env(): NodeJS.ProcessEnv {
    const tmp = join(this.home, 'tmp');
    return {
      PATH: process.env.PATH,
      LANG: 'C.UTF-8',
      HOME: this.home,
      TMPDIR: tmp,
      XDG_RUNTIME_DIR: tmp,
      ...(INSTALLED ? {} : { CASEBOOK_HOME: this.data, CASEBOOK_SERVER_DATA: this.serverData }),
      DISPLAY: this.display,
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      NO_AT_BRIDGE: '1',
      WEBKIT_DISABLE_COMPOSITING_MODE: process.env.WEBKIT_DISABLE_COMPOSITING_MODE,
      WEBKIT_SKIA_ENABLE_CPU_RENDERING: process.env.WEBKIT_SKIA_ENABLE_CPU_RENDERING,
      TAURI_WEBVIEW_AUTOMATION: 'true',
    };
  }

  private start(log: string, command: string, args: string[], extra: 'pipe'[] = []): ChildProcess {
    const file = openSync(join(this.logs, `${log}.log`), 'a');
    const stdio: StdioOptions = ['ignore', file, file, ...extra];
    const child = spawn(command, args, { ...this.account, env: this.env, stdio });
    this.children.push(child);
    return child;
  }

  /** Any `options` are Xvfb's. */
  async switchOn(...options: string[]): Promise<void> {
    if (this.display) return;
    const screen = ['-displayfd', '3', '-screen', '0', '1366x768x24', '-nolisten', 'tcp', '-noreset', ...options];
    const [number] = await once(this.start('display', 'Xvfb', screen, ['pipe']).stdio[3] as Readable, 'data');
    this.display = `:${String(number).trim()}`;
  }

  /** As a person would, with no driver. */
  launch(name: string): ChildProcess {
    const env = { ...this.env, TAURI_WEBVIEW_AUTOMATION: undefined };
    const app = spawn(program(name), { env, stdio: 'ignore' });
    this.children.push(app);
    return app;
  }

  /** What the middle button would paste. */
  get selection(): string {
    return spawnSync('xclip', ['-out', '-selection', 'primary'], { env: this.env, encoding: 'utf8' }).stdout;
  }

  /** The process ids of the driver's children, of which the app is the only one. */
  get apps(): string[] {
    return this.driver?.pid && this.driver.exitCode === null ? childrenOf(this.driver.pid) : [];
  }

  async open(name = 'casebook-desktop'): Promise<Window> {
    await this.switchOn();
    const port = await freePort();
    this.driver = this.start('app', 'WebKitWebDriver', [`--port=${port}`]);
    await listening(port);
    const capabilities = {
      browserName: 'wry',
      'webkitgtk:browserOptions': { binary: program(name), args: [] },
    };
    return new Window(
      await new Builder().usingServer(`http://127.0.0.1:${port}`).withCapabilities(capabilities).build(),
    );
  }

  /** Ends the app as a crash would. */
  async kill(): Promise<void> {
    const { driver, apps } = this;
    this.driver = undefined;
    if (!driver?.pid || driver.exitCode !== null) return;
    for (const pid of apps) process.kill(Number(pid), 'SIGKILL');
    await stop(driver, 'SIGKILL');
    // The main thread is a zombie before the others have ended, and the last of them holds the vault's lock.
    const isGone = (pid: string) =>
      !existsSync(`/proc/${pid}`) || /State:\sZ.*Threads:\s1\n/s.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
    await eventually('the app to end', async () => apps.every(isGone));
  }

  async serve(port: number): Promise<ChildProcess> {
    const args = ['serve', '--listen', `127.0.0.1:${port}`];
    const server = this.start('server', program('casebook-server'), args);
    await listening(port);
    return server;
  }

  run(name: 'casebook' | 'casebook-server', args: string[], password?: string, input?: string): string {
    const env = { ...this.env, CASEBOOK_PASSWORD: password };
    const options = { ...this.account, env, input, encoding: 'utf8', maxBuffer: 1 << 28 } as const;
    const { status, stdout, stderr } = spawnSync(program(name), args, options);
    appendFileSync(join(this.logs, 'commands.log'), stderr);
    if (status !== 0) throw new Error(`${name} ${args.join(' ')} ended with ${status}:\n${stderr}${stdout}`);
    return stdout;
  }

  /** Sends commands to a vault that the window does not have open. With no account, it starts locked. */
  command(vault: string, requests: object[], account?: { user: string; password: string }): void {
    const args = ['--vault', join(this.data, vault), ...(account ? ['--user', account.user] : []), 'api'];
    const replies = this.run('casebook', args, account?.password, requests.map((it) => JSON.stringify(it)).join('\n'));
    const refusal = replies.split('\n').find((reply) => reply.startsWith('{"error"'));
    if (refusal) throw new Error(refusal);
  }

  async putAway(): Promise<void> {
    await this.kill();
    for (const child of this.children.reverse()) await stop(child);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }
}
