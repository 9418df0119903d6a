// Which ready nodes must wait, so that branches of any length meet at their join once.

const MAX_KNOWN_PATHS = 64;

type Successors = (node: number) => readonly number[];

/** A graph as its cycles (strongly connected components) and the one-way paths between them. */
export class Joins {
  readonly #successors: Successors;
  /** Components are numbered so that every path leads to lower numbers. */
  readonly #component = new Map<number, number>();
  readonly #members: number[][] = [];
  readonly #next: Set<number>[];
  readonly #entries: Set<number>[];
  /** A way to each join that has waited, which spares a search in every round of a long branch. */
  readonly #paths = new Map<number, Set<number>>();
  readonly #inner = new Map<number, Joins>();

  constructor(nodes: number[], successors: Successors) {
    this.#successors = successors;
    this.#findComponents(nodes);
    this.#next = this.#members.map(() => new Set());
    this.#entries = this.#members.map(() => new Set());
    const [first = 0] = nodes;
    this.#entries[this.#of(first)]?.add(first);
    for (const node of nodes) {
      for (const target of successors(node)) {
        if (this.#of(node) === this.#of(target)) continue;
        this.#next[this.#of(node)]?.add(this.#of(target));
        this.#entries[this.#of(target)]?.add(target);
      }
    }
  }

  /** The ready nodes that may run now: all but those that another can reach, and that cannot reach it. */
  free(ready: number[]): number[] {
    const groups = new Map<number, number[]>();
    for (const node of ready) {
      const component = this.#of(node);
      if (!groups.get(component)?.push(node)) groups.set(component, [node]);
    }
    const held = this.#reachedFrom([...groups.keys()]);
    return [...groups].flatMap(([component, nodes]) => (held.has(component) ? [] : this.#within(component, nodes)));
  }

  /** Those of the components that another of them reaches. */
  #reachedFrom(components: number[]): Set<number> {
    const isOnKnownPath = (to: number): boolean =>
      this.#paths.has(to) && components.some((from) => this.#paths.get(to)?.has(from));
    const held = new Set(components.filter(isOnKnownPath));
    const undecided = components.filter((component) => !held.has(component));
    const lowest = undecided.reduce((a, b) => Math.min(a, b), Infinity);
    const cameFrom = new Map<number, number>();
    const open = [...components];
    for (let from = open.pop(); from !== undefined; from = open.pop()) {
      for (const to of this.#next[from] ?? []) {
        if (to < lowest || cameFrom.has(to)) continue;
        cameFrom.set(to, from);
        open.push(to);
      }
    }
    const found = undecided.filter((component) => cameFrom.has(component));
    if (this.#paths.size >= MAX_KNOWN_PATHS) this.#paths.clear();
    for (const to of found.slice(0, MAX_KNOWN_PATHS - this.#paths.size)) {
      const path = new Set<number>();
      for (let at = cameFrom.get(to); at !== undefined; at = cameFrom.get(at)) path.add(at);
      this.#paths.set(to, path);
    }
    return new Set([...held, ...found]);
  }

  /** In a cycle all nodes reach each other. If it has one way in, it is a loop, and the rule holds within a pass. */
  #within(component: number, ready: number[]): number[] {
    const [head, other] = this.#entries[component] ?? [];
    if (ready.length === 1 || head === undefined || other !== undefined || ready.includes(head)) return ready;
    let inner = this.#inner.get(component);
    if (!inner) {
      const body = this.#members[component]?.filter((node) => node !== head) ?? [];
      const inside = (node: number): boolean => node !== head && this.#of(node) === component;
      inner = new Joins([head, ...body], (node) => this.#successors(node).filter(inside));
      this.#inner.set(component, inner);
    }
    return inner.free(ready);
  }

  #of(node: number): number {
    return this.#component.get(node) ?? -1;
  }

  /** Tarjan's algorithm, with a stack of its own: a graph may be 100,000 nodes long. */
  #findComponents(nodes: number[]): void {
    const order = new Map<number, number>();
    const open: number[] = [];
    const enter = (node: number) => {
      order.set(node, order.size);
      return { node, low: order.size - 1, base: open.push(node) - 1, rest: this.#successors(node).values() };
    };
    for (const root of nodes) {
      const path = order.has(root) ? [] : [enter(root)];
      for (let top = path.at(-1); top; top = path.at(-1)) {
        const target = top.rest.next().value;
        if (target !== undefined) {
          const seen = order.get(target);
          if (seen === undefined) path.push(enter(target));
          else if (!this.#component.has(target)) top.low = Math.min(top.low, seen);
          continue;
        }
        path.pop();
        const parent = path.at(-1);
        if (parent) parent.low = Math.min(parent.low, top.low);
        if (top.low !== order.get(top.node)) continue;
        const members = open.splice(top.base);
        for (const member of members) this.#component.set(member, this.#members.length);
        this.#members.push(members);
      }
    }
  }
}
