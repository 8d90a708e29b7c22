import { Box, renderToString, Text, type TextProps } from "ink";
import type { ReactElement } from "react";
import type { Line, Tone } from "./drawing/line.js";
import type { Frame, PanelFrame } from "./state.js";

// Orange and blue differ under every common kind of colour blindness. Each colour is about as far from white as from
// black, so that it reads on both, and keeps its hue in a terminal with only 256 or 16 colours.
const ORANGE = "#cc4c00";
const BLUE = "#1478dc";
const GREEN = "#00806a";

const COLOURED: Record<Tone, TextProps> = {
  strong: { bold: true },
  muted: { dimColor: true },
  control: { bold: true, color: GREEN },
  selected: { bold: true, inverse: true },
  truth: { color: BLUE },
  lie: { color: ORANGE },
  largeGain: { bold: true, color: "#ffffff", backgroundColor: ORANGE },
  smallGain: { color: "#000000", backgroundColor: "#f5b074" },
  smallLoss: { color: BLUE },
  largeLoss: { color: "#ffffff", backgroundColor: "#18509b" },
};

const MONOCHROME: Partial<Record<Tone, TextProps>> = {
  strong: { bold: true },
  muted: { dimColor: true },
  control: { bold: true },
  selected: { bold: true, inverse: true },
  largeGain: { bold: true, inverse: true },
  smallGain: { bold: true },
};

/** The frame's rows. Ink lays them out and styles them, but is kept from the terminal, whose history it would erase. */
export function render({ width, height, header, panels, footer }: Frame, hasColour: boolean): string[] {
  const styles = hasColour ? COLOURED : MONOCHROME;
  const text = (lines: Line[]): ReactElement[] =>
    lines.map((line, row) => (
      <Text key={row} wrap="truncate">
        {line.length === 0 && " "}
        {line.map(({ text, tone }, k) => (
          <Text key={k} {...(tone && styles[tone])}>
            {text}
          </Text>
        ))}
      </Text>
    ));
  const at = (left: number, top: number, lines: Line[]): ReactElement => (
    <Box position="absolute" marginLeft={left} marginTop={top} flexDirection="column">
      {text(lines)}
    </Box>
  );
  const bordered = ({
    left,
    top,
    width,
    height,
    title,
    footer,
    hasFocus,
    lines,
  }: PanelFrame): ReactElement => (
    <Box key={`${left} ${top}`} position="absolute" marginLeft={left} marginTop={header.length + top}>
      <Box
        {...{ width, height }}
        paddingX={1}
        flexDirection="column"
        borderStyle={hasFocus ? "bold" : "round"}
        borderColor={hasFocus ? styles.control?.color : undefined}
        borderDimColor={!hasFocus}
      >
        {text(lines)}
      </Box>
      {at(1, 0, [title])}
      {footer.length > 0 && at(1, height - 1, [footer])}
    </Box>
  );
  const screen = (
    <Box {...{ width, height }}>
      {at(0, 0, header)}
      {panels.map(bordered)}
      {at(0, height - footer.length, footer)}
    </Box>
  );
  return renderToString(screen, { columns: width }).split("\n");
}
