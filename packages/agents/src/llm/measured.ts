import type { Agent, Turn } from "@threadbus/bus";
import { LLMProvider, type Provider, type Usage } from "@threadbus/llm";

/** A provider whose calls count towards the agent's tokens and show as spans of a turn, also when the turn fails. */
export function measured(provider: Provider, { activity }: Agent, turn: Turn): Provider {
  return {
    async *stream(request) {
      const span = turn.span("model", provider instanceof LLMProvider ? provider.model : "custom");
      let usage: Usage | undefined;
      let failure: unknown;
      try {
        for await (const event of provider.stream(request)) {
          if (event.type === "finish") usage = event.usage;
          yield event;
        }
      } catch (error) {
        failure = error;
        throw error;
      } finally {
        activity.tokens.input += usage?.inputTokens ?? 0;
        activity.tokens.output += usage?.outputTokens ?? 0;
        span?.end(
          failure,
          usage && { "gen_ai.usage.input_tokens": usage.inputTokens, "gen_ai.usage.output_tokens": usage.outputTokens },
        );
      }
    },
  };
}
