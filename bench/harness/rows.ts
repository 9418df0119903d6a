// From rounds to the Markdown tables of docs/benchmarks.md.

export interface Round {
  count: number;
  ms: number;
  /** For each operation, in each of the side's processes. */
  cpuMicros: number[];
}

export interface Series {
  name: string;
  rounds: Round[];
}

const HEADERS = {
  peers: ["Case", "Threadbus", "Peer", "Ratio", "Target", "CPU µs each: Threadbus; peer"],
  growth: ["Ten times the", "Requests at 1×", "At 10×", "Cost ratio", "Target", "CPU µs each: 1×; 10×"],
  figures: ["Figure", "Measured", "Target"],
};

export interface Row {
  table: keyof typeof HEADERS;
  cells: string[];
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

const shown = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const perSecond = ({ count, ms }: Round): number => (1000 * count) / ms;
const verdict = (target: string, met: boolean): string => `${target}: ${met ? "met" : "**missed**"}`;

function spread(values: number[], unit: string): string {
  return `${shown(median(values))}${unit} (${shown(Math.min(...values))}–${shown(Math.max(...values))})`;
}

const rate = ({ rounds }: Series): string => spread(rounds.map(perSecond), "/s");
const duration = ({ rounds }: Series): string =>
  spread(
    rounds.map(({ ms }) => ms),
    " ms",
  );

function cpu({ rounds }: Series): string {
  const of = (index: number): number => median(rounds.map(({ cpuMicros }) => cpuMicros[index] ?? Number.NaN));
  return rounds[0]?.cpuMicros.map((_, index) => shown(of(index))).join(" + ") ?? "";
}

/** How many times as fast the first was, round by round. */
function ratios(first: Series, second: Series): number[] {
  const rates = second.rounds.map(perSecond);
  return first.rounds.map((round, index) => perSecond(round) / (rates[index] ?? Number.NaN));
}

/** Threadbus against a peer. With `timed`, a round's duration is shown in place of its rate. */
export function versus(
  label: string,
  [ours, theirs]: [Series, Series],
  { atLeast, timed }: { atLeast?: number; timed?: boolean } = {},
): Row {
  const [figure, each] = [timed ? duration : rate, ratios(ours, theirs)];
  const target = atLeast ? verdict(`${atLeast}×`, median(each) >= atLeast) : "";
  const figures = [figure(ours), `${theirs.name} ${figure(theirs)}`, spread(each, "×")];
  return { table: "peers", cells: [label, ...figures, target, `${cpu(ours)}; ${cpu(theirs)}`] };
}

/** Threadbus against itself, with ten times as much of something. */
export function growth(label: string, [small, large]: [Series, Series], under: number): Row {
  const each = ratios(small, large);
  const target = verdict(`under ${under}×`, median(each) < under);
  const figures = [rate(small), rate(large), spread(each, "×")];
  return { table: "growth", cells: [label, ...figures, target, `${cpu(small)}; ${cpu(large)}`] };
}

export function figure(label: string, values: number[], unit: string, under?: number): Row {
  const target = under ? verdict(`under ${under} ${unit}`, median(values) < under) : "";
  return { table: "figures", cells: [label, spread(values, ` ${unit}`), target] };
}

export function tables(rows: Row[]): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return Object.entries(HEADERS)
    .flatMap(([name, header]) => {
      const body = rows.filter(({ table }) => table === name).map(({ cells }) => line(cells));
      return body.length > 0 ? ["", line(header), `|${"---|".repeat(header.length)}`, ...body] : [];
    })
    .join("\n");
}
