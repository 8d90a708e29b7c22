export const TUNE: Record<string, number> = {
  recv: 0.8,
  first: 1500,
  restart: 800,
  patience: 0.1,
  pc: 200,
  polish: 250,
  sig: 0.005,
  vari: 0.8,
  ch: 1,
  ...Object.fromEntries(
    (process.env.X ?? "").split(",").map((p) => [p.split("=")[0], Number(p.split("=")[1])]),
  ),
};
