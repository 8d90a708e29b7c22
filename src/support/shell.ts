type FlagValue = string | number | boolean | undefined;

/** By name, without the dashes. */
export type ShellFlags = Record<string, FlagValue | FlagValue[]>;

/** Quotes a word for a POSIX shell, if it needs that. */
function shellWord(word: string): string {
  return /^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The key `badRows` is the flag `--bad-rows`. */
export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A flag for each value that is set. A list repeats its flag, and true is the flag alone. */
export function flagWords(flags: ShellFlags): string[] {
  return Object.entries(flags).flatMap(([name, values]) =>
    [values]
      .flat()
      .flatMap((value) =>
        value === undefined || value === false
          ? []
          : value === true
            ? [flagName(name)]
            : [flagName(name), String(value)],
      ),
  );
}

/** A name that starts with a dash gets "./", so that it is not taken for a flag. */
export function fileWord(file: string): string {
  return file.replace(/^-/, "./-");
}

export function commandOn(command: string, file: string, flags: string[]): string {
  return withFlags(`sama-arena ${command}`, [fileWord(file), ...flags]);
}

export function withFlags(command: string, flags: string[]): string {
  return [command, ...flags.map(shellWord)].join(" ");
}
