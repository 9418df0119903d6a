// Takes one graph from its entry to its end, in rounds. All nodes of a round see the same state; then their
// results are applied in row order, and their routes give the next round. A step is named by its round and its node,
// which depend only on recorded results, so a resumed run comes to the same names.
import { codeOf, type ErrorCode, type Json, ThreadbusError } from "@threadbus/core";
import { functionName, isEnd } from "../format/definition.ts";
import { nearest, quoted } from "../format/diagnostics.ts";
import type { RunError, StepReport, SuccessPolicy } from "../options.ts";
import { mappedInputs, readInputs, writeOutputs } from "./fields.ts";
import { type Call, type Ending, type Outcome, Pause, type Plan, type PlannedNode, type State } from "./node.ts";
import type { Run } from "./run.ts";
import { copy } from "./values.ts";

const MAX_NESTING = 16;
const MAX_PARALLEL_NODES = 100;

export class Walk {
  readonly state: State = Object.create(null);
  readonly steps: StepReport[] = [];
  readonly #plan: Plan;
  readonly #run: Run;
  readonly #initial: State;
  readonly #prefix: string;
  readonly #depth: number;
  #round = 0;
  #output: Json | undefined;
  /** What nodes threw in this round, by name. */
  #thrown: Map<string, RunError> | undefined;
  #lastThrown: RunError | undefined;
  #fatal: RunError | undefined;

  constructor(plan: Plan, initial: State, run: Run, prefix = "", depth = 0) {
    Object.assign(this.state, initial);
    this.#plan = plan;
    this.#run = run;
    this.#initial = initial;
    this.#prefix = prefix;
    this.#depth = depth;
  }

  async toEnd(): Promise<Ending> {
    const [plan, run] = [this.#plan, this.#run];
    await this.#begin();
    for (const ready = new Set([0]); ready.size > 0 && !this.#fatal; this.#round++) {
      run.throwIfAborted();
      const due = ready.size > 1 ? plan.joins().free([...ready]) : [...ready];
      const nodes = due.sort((a, b) => a - b).map((position) => plan.nodes[position] as PlannedNode);
      if (!run.admit(nodes.length)) {
        const message = `The run reached its limit of ${run.settings.maxSteps} steps. End the cycle, or raise maxSteps.`;
        this.#fail(nodes[0] as PlannedNode, "loop", message);
        break;
      }
      const outcomes = nodes.length > 1 ? await this.#all(nodes) : [await this.#execute(nodes[0] as PlannedNode)];
      const passed = this.#apply(nodes, outcomes);
      for (const position of due) ready.delete(position);
      for (const [at, node] of nodes.entries()) {
        const ok = passed[at] === true;
        const chosen = outcomes[at]?.next ?? this.#route(node, ok);
        for (const target of Array.isArray(chosen) ? chosen : await chosen) this.#follow(node, target, ready);
      }
      const pause = run.breathe();
      if (pause) await pause;
    }
    const success = !this.#fatal && isMet(this.#policy(), this.steps);
    if ("graph_success" in this.state || !success) this.state.graph_success = success;
    const unmet: RunError = { code: "handler_failed", message: "The run did not meet its success policy." };
    const error = success ? undefined : (this.#fatal ?? this.#lastThrown ?? unmet);
    return { state: this.state, steps: this.steps, output: this.#output, success, failed: !!this.#fatal, error };
  }

  async #begin(): Promise<void> {
    const [{ name, fingerprint }, run] = [this.#plan, this.#run];
    const start = () => ({ id: run.id, fingerprint, hidden: run.secrets.hidden });
    const began = await run.step(`${this.#prefix}start`, "pure", start);
    run.id = began.id;
    const unset = began.hidden.find((variable) => !run.secrets.isSet(variable));
    if (began.fingerprint === fingerprint && !unset) return;
    const message = unset
      ? `The run began with the variable ${unset}, whose value is not on record. Set it again.`
      : `The nodes or routes of ${quoted(name)} have changed since this run began. Restore them, or start anew.`;
    // What is on record would be misread, so no node may handle this.
    run.abort(new ThreadbusError("conflict", message));
    run.throwIfAborted();
  }

  /** A pause or a broken journal is passed on only when the other nodes of the round have finished. */
  async #all(nodes: PlannedNode[]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    const thrown: unknown[] = [];
    const queue = nodes.entries();
    const work = async (): Promise<void> => {
      for (const [at, node] of queue) {
        try {
          outcomes[at] = await this.#execute(node);
        } catch (error) {
          thrown[at] = error;
        }
      }
    };
    await Promise.all(nodes.slice(0, MAX_PARALLEL_NODES).map(work));
    if (thrown.length === 0) return outcomes;
    const errors = Object.values(thrown);
    const pauses = errors.filter((error) => error instanceof Pause);
    throw errors.find((error) => !(error instanceof Pause)) ?? new Pause(pauses.flatMap(({ questions }) => questions));
  }

  async #execute(node: PlannedNode): Promise<Outcome> {
    const id = this.#nameOf(node);
    const { safety } = node.action;
    if (safety === "composite") return this.#attempt(node, id, id);
    try {
      return await this.#run.step(id, safety, (key) => this.#attempt(node, id, key));
    } catch (error) {
      if (codeOf(error) !== "outcome_unknown") throw error;
      const message = "It was cut off half-way and may or may not have taken effect. Check before running it again.";
      return { error: { code: "outcome_unknown", message } };
    }
  }

  async #attempt(node: PlannedNode, id: string, idempotencyKey: string): Promise<Outcome> {
    const [run, state, began] = [this.#run, this.state, performance.now()];
    const { mapInputs, definition } = node;
    run.throwIfAborted();
    let outcome: Outcome;
    try {
      run.settings.onNode?.({ graph: this.#plan.name, node: definition.name, type: definition.type });
      const inputs = mapInputs
        ? await run.pin(`${id}<`, async () => mappedInputs(await mapInputs(copy(state))))
        : readInputs(node, state);
      const options = node.usesEnv ? { ...node.options, ...run.secrets.expand(definition.options) } : node.options;
      const nest: Call["nest"] = (plan, initial, part = "") => this.#nest(plan, initial, `${id}${part}/`);
      outcome = await node.action.run({
        id,
        idempotencyKey,
        inputs,
        options,
        state,
        initial: this.#initial,
        run,
        nest,
      });
    } catch (error) {
      if (error instanceof Pause || (node.action.safety === "composite" && codeOf(error) === "store_failed"))
        throw error;
      // An interrupted node has no result to record: its run may be resumed.
      run.throwIfAborted();
      // Nor has one that failed because the journal did.
      await run.record.settle();
      outcome = { error: run.errorOf(error) };
    }
    outcome.ms = Math.round(performance.now() - began);
    return outcome;
  }

  #nest(plan: Plan, initial: State, prefix: string): Promise<Ending> {
    if (this.#depth < MAX_NESTING) return new Walk(plan, initial, this.#run, prefix, this.#depth + 1).toEnd();
    throw new ThreadbusError("loop", `Graphs are nested more than ${MAX_NESTING} deep. End the recursion sooner.`);
  }

  /** Writes a round's results to the state, and tells which of its nodes take their success route. */
  #apply(nodes: PlannedNode[], outcomes: Outcome[]): boolean[] {
    const { state } = this;
    const writers = nodes.length > 1 ? new Map<string, string>() : undefined;
    this.#thrown = undefined;
    const passed = nodes.map((node, at) => {
      const { name } = node.definition;
      const { value, updates, appends, ok = true, ms = 0, error: thrown } = outcomes[at] as Outcome;
      let error = thrown;
      let writes = updates ? Object.entries(updates) : [];
      try {
        writes = writes.concat(writeOutputs(node, value, (message) => this.#warn(name, message)));
        this.#output = value ?? this.#output;
      } catch (misfit) {
        error ??= this.#run.errorOf(misfit);
      }
      for (const [key, written] of writes) {
        const other = writers?.get(key) ?? name;
        if (other !== name) this.#warn(name, `${other} wrote ${key} in the same round; the later row wins.`);
        writers?.set(key, name);
        state[key] = written;
      }
      if (appends) for (const [key, items] of Object.entries(appends)) this.#append(key, items);
      const step: StepReport = { graph: this.#plan.name, node: name, success: ok && !error, durationMs: ms };
      if (error) {
        this.#lastThrown = this.#note(name, error);
        this.#thrown = (this.#thrown ?? new Map()).set(name, this.#lastThrown);
        step.error = error.message;
      }
      this.steps.push(step);
      return step.success;
    });
    state.last_action_success = !passed.includes(false);
    return passed;
  }

  #route(node: PlannedNode, ok: boolean): string[] | Promise<string[]> {
    const { name, edge, success, failure } = node.definition;
    // A function in the Edge is the success route where there is a Failure_Next. Any other decides both ways.
    if (node.route && (ok || failure.length === 0 || !edge.some(functionName))) return this.#ask(node, node.route, ok);
    const chooses = node.action.targets !== undefined;
    if (ok) return chooses ? [] : edge.length > 0 ? edge : success;
    if (failure.length > 0) return failure;
    if (edge.length > 0 && !chooses) return edge;
    if (success.length > 0 || chooses) {
      if (this.#thrown?.has(name)) this.#fatal ??= this.#thrown.get(name);
      else this.#fail(node, "handler_failed", "It failed, and has no Failure_Next.");
    }
    return [];
  }

  async #ask(node: PlannedNode, route: (state: State) => unknown, ok: boolean): Promise<string[]> {
    const { next = [], error } = await this.#run.step<Outcome>(`${this.#nameOf(node)}>`, "pure", async () => {
      try {
        const chosen = await route({ ...copy(this.state), last_action_success: ok });
        return { next: [chosen ?? []].flat().map(String) };
      } catch (thrown) {
        return { error: this.#run.errorOf(thrown) };
      }
    });
    if (error) this.#fatal ??= this.#note(node.definition.name, error);
    return next;
  }

  #follow(node: PlannedNode, target: string, ready: Set<number>): void {
    const { positions } = this.#plan;
    const position = positions.get(target);
    if (position !== undefined) ready.add(position);
    else if (!isEnd(target)) {
      const hint = nearest(target, positions.keys());
      const thrown = this.#thrown?.get(node.definition.name);
      const cause = thrown?.code ? ` ${thrown.message}` : "";
      const remedy = hint ? `Did you mean ${quoted(hint)}?` : "Add it.";
      this.#fail(node, "invalid_input", `Its route leads to ${quoted(target)}, which is no node. ${remedy}${cause}`);
    }
  }

  #fail({ definition }: PlannedNode, code: ErrorCode, message: string): void {
    const noted = this.#note(definition.name, { code, message });
    this.#fatal ??= noted;
  }

  #note(node: string, error: RunError): RunError {
    const message = `Error in ${node}: ${error.message}`;
    Object.assign(this.state, { error: message, graph_success: false });
    this.#append("errors", [message]);
    return { ...error, message, node };
  }

  #append(key: string, items: Json[]): void {
    const list = this.state[key];
    this.state[key] = Array.isArray(list) ? list.concat(items) : items;
  }

  /** Node names and functions belong to the outermost graph. */
  #policy(): SuccessPolicy {
    const { policy } = this.#run.settings;
    return this.#depth === 0 || typeof policy === "string" ? policy : "all_nodes";
  }

  #nameOf({ definition }: PlannedNode): string {
    return `${this.#prefix}${this.#round}:${definition.name}`;
  }

  #warn(node: string, message: string): void {
    this.#run.settings.logger.warn({ graph: this.#plan.name, node }, this.#run.secrets.redact(message));
  }
}

function isMet(policy: SuccessPolicy, steps: StepReport[]): boolean {
  const ran = (step: StepReport | undefined): boolean => step !== undefined && step.error === undefined;
  if (policy === "all_nodes") return steps.every(ran);
  if (policy === "final_node") return ran(steps.at(-1));
  if (typeof policy === "function") return policy(steps);
  return policy.criticalNodes.every((name) => ran(steps.findLast(({ node }) => node === name)));
}
