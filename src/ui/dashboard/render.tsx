import { Box, renderToString, Text, type TextProps } from "ink";
import type { ReactElement } from "react";
import type { Line, Tone } from "./drawing/line.js";
import type { Frame, PanelFrame } from "./state.js";

type Styles = Partial<Record<Tone, TextProps>>;

const MONOCHROME: Styles = {
  strong: { bold: true },
  muted: { dimColor: true },
  control: { bold: true },
  selected: { bold: true, inverse: true },
  largeGain: { bold: true, inverse: true },
  smallGain: { bold: true },
};

function coloured(lie: string, truth: string, control: string): Styles {
  return {
    ...MONOCHROME,
    control: { bold: true, color: control },
    truth: { color: truth },
    lie: { color: lie },
    largeGain: { bold: true, inverse: true, color: lie },
    smallGain: { bold: true, color: lie },
    smallLoss: { color: truth },
    largeLoss: { inverse: true, color: truth },
  };
}

const SIXTEEN_COLOURS = coloured("red", "blue", "cyan");

// Orange and blue differ under every common kind of colour blindness. These shades read on both white and black.
const MANY_COLOURS: Styles = {
  ...coloured("ansi256(166)", "ansi256(32)", "ansi256(30)"),
  largeGain: { bold: true, color: "ansi256(231)", backgroundColor: "ansi256(166)" },
  smallGain: { color: "ansi256(16)", backgroundColor: "ansi256(216)" },
  largeLoss: { color: "ansi256(231)", backgroundColor: "ansi256(25)" },
};

/** The frame's rows. Ink lays them out and styles them, but is kept from the terminal, whose history it would erase. */
export function render({ width, height, header, panels, footer }: Frame, colourBits: number): string[] {
  const styles = colourBits >= 8 ? MANY_COLOURS : colourBits > 1 ? SIXTEEN_COLOURS : MONOCHROME;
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
