import type { DashboardState } from "./state.js";

const ALTERNATE_SCREEN = "\x1b[?1049h\x1b[H";
const MAIN_SCREEN = "\x1b[?1049l";

/** Takes over the terminal on standard error, and returns the function that gives it back as it was. */
export async function openDashboard<Settings, Summary>(
  live: DashboardState<Settings, Summary>,
  onQuit: () => void,
): Promise<() => void> {
  // As they load, React picks its slow build and ink stops animating under CI, though this is a real terminal.
  const [{ render }, { createElement }, { Dashboard }] = await withEnvironment(
    { NODE_ENV: "production", CI: "false", CONTINUOUS_INTEGRATION: "false" },
    () => Promise.all([import("ink"), import("react"), import("./dashboard.js")]),
  );
  process.stderr.write(ALTERNATE_SCREEN);
  const element = createElement(Dashboard<Settings, Summary>, {
    live,
    onQuit,
    hasKeyboard: process.stdin.isTTY === true,
  });
  const app = render(element, {
    stdout: process.stderr,
    exitOnCtrlC: false,
    patchConsole: false,
  });
  const close = (): void => {
    process.off("exit", close);
    app.unmount();
    process.stderr.write(MAIN_SCREEN);
  };
  // It goes first, so that a last error is written to the ordinary screen.
  process.prependListener("exit", close);
  return close;
}

async function withEnvironment<T>(variables: Record<string, string>, act: () => Promise<T>): Promise<T> {
  const before = Object.keys(variables).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, variables);
  try {
    return await act();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}
