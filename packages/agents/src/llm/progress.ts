import type { Turn } from "@threadbus/bus";
import type { TurnEvent } from "@threadbus/llm";
import { markerFilter } from "./markers.ts";

/**
 * Relays a model's progress to the requester and to the operators' timeline.
 * A tool's arguments and result, and the model's reasoning, stay with the agent.
 */
export function relay(turn: Turn, hiddenMarkers: string[]): (event: TurnEvent) => void {
  const running = new Map<string, ReturnType<Turn["span"]>>();
  let filter = markerFilter(hiddenMarkers);
  return (event) => {
    if (event.type === "text") {
      const text = filter(event.text);
      if (text) turn.stream(text);
    } else if (event.type === "restart") {
      filter = markerFilter(hiddenMarkers);
      turn.restartStream();
    } else if (event.type === "tool_call") {
      running.set(event.id, turn.span("tool", event.name));
      turn.progress({ tool: event.name, call: event.id, state: "running" });
    } else if (event.type === "tool_result") {
      running.get(event.id)?.end(event.isError ? { code: "tool_failed" } : undefined);
      turn.progress({ tool: event.name, call: event.id, state: event.isError ? "failed" : "done" });
    }
  };
}
