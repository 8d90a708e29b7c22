import { Box, Text, type TextProps, useInput, useStdout } from "ink";
import { type ReactElement, useEffect, useReducer } from "react";
import { clip } from "../layout.js";
import type { Line } from "./board.js";
import type { DashboardState } from "./state.js";

/** Slow enough to read a round, and to leave the cores to the search. */
const TICK_MS = 500;

const STYLES: Record<NonNullable<Line["style"]>, TextProps> = {
  title: { bold: true },
  selected: { bold: true, color: "cyan" },
  muted: { dimColor: true },
  alert: { color: "yellow" },
};

interface DashboardProps<Settings, Summary> {
  live: DashboardState<Settings, Summary>;
  hasKeyboard: boolean;
  onQuit(): void;
}

export function Dashboard<Settings, Summary>({
  live,
  hasKeyboard,
  onQuit,
}: DashboardProps<Settings, Summary>): ReactElement {
  const { stdout } = useStdout();
  const [, redraw] = useReducer((frame: number) => frame + 1, 0);
  useEffect(() => {
    const timer = setInterval(() => {
      live.tick();
      redraw();
    }, TICK_MS);
    stdout.on("resize", redraw);
    return () => {
      clearInterval(timer);
      stdout.off("resize", redraw);
    };
  }, [live, stdout]);
  useInput(
    (input, key) => {
      if (key.upArrow) live.select(-1);
      if (key.downArrow) live.select(1);
      // Keys pressed in quick succession arrive as one string.
      for (const pressed of input) {
        if (pressed === "q" || pressed === "\x03" || (key.ctrl && pressed === "c")) return onQuit();
        if (pressed === " ") live.togglePause();
        if (pressed === "n") live.step();
      }
      redraw();
    },
    { isActive: hasKeyboard },
  );
  // A frame as tall as the terminal would make ink clear the screen each time, which flickers.
  const size = { width: stdout.columns || 80, height: (stdout.rows || 24) - 1 };
  return (
    <Box flexDirection="column">
      {live.lines(size).map(({ text, style }, row) => (
        <Text key={row} wrap="truncate" {...(style && STYLES[style])}>
          {clip(text, size.width) || " "}
        </Text>
      ))}
    </Box>
  );
}
