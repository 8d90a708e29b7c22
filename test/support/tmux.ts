import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PATIENCE_MS = 90_000;

/** A shell in a real terminal, on a tmux server of its own. It starts in the repository, and knows `sama-arena`. */
export class Tmux {
  readonly folder = mkdtempSync(join(tmpdir(), "sama-arena-"));

  constructor(columns: number, rows: number) {
    const program = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, "dist/cli/main.js")}" "$@"\n`;
    writeFileSync(join(this.folder, "sama-arena"), program, { mode: 0o755 });
    const settings = join(this.folder, "tmux.conf");
    writeFileSync(
      settings,
      "set -g status off\nset -g history-limit 20000\nset -g default-terminal screen-256color\n",
    );
    const variables = [`PATH=${this.folder}:${process.env.PATH}`, "PS1=$ ", "HISTFILE=", "LC_ALL=C.UTF-8"];
    const shell = [
      "env",
      "-u",
      "NO_COLOR",
      "-u",
      "FORCE_COLOR",
      ...variables,
      "bash",
      "--norc",
      "--noprofile",
    ];
    this.tmux("-f", settings, "new-session", "-d", "-x", `${columns}`, "-y", `${rows}`, "-c", ROOT, ...shell);
  }

  type(command: string): void {
    this.tmux("send-keys", "-l", `${command}\n`);
  }

  /** Keys by tmux's names, such as `Tab` or `C-z`. */
  press(...keys: string[]): void {
    this.tmux("send-keys", ...keys);
  }

  resize(columns: number, rows: number): void {
    this.tmux("resize-window", "-x", `${columns}`, "-y", `${rows}`);
  }

  screen(): string {
    return this.tmux("capture-pane", "-p");
  }

  /** With the sequences that give it colour. */
  styled(): string {
    return this.tmux("capture-pane", "-p", "-e", "-N");
  }

  /** The scrollback and the screen, with wrapped lines joined. */
  history(): string {
    return this.tmux("capture-pane", "-p", "-J", "-S", "-");
  }

  /** A tmux format, such as `#{alternate_on}`. */
  query(format: string): string {
    return this.tmux("display-message", "-p", format).trim();
  }

  /** Waits until what is `read` matches, and gives it. */
  async shows(pattern: RegExp, read = (): string => this.screen()): Promise<string> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let text = read(); ; text = read()) {
      if (pattern.test(text)) return text;
      if (Date.now() > deadline) throw new Error(`${pattern} never matched:\n${text}`);
      await setTimeout(100);
    }
  }

  /** The shell is hung up on, and passes that on to its jobs. */
  close(): void {
    this.tmux("kill-server");
    rmSync(this.folder, { recursive: true, force: true });
  }

  private tmux(...words: string[]): string {
    return execFileSync("tmux", ["-u", "-S", join(this.folder, "socket"), ...words], { encoding: "utf8" });
  }
}
