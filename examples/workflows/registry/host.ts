// A node type that finds a service by name when it runs. The registry is an HTTP server at REGISTRY_URL that
// answers GET /services/NAME with a list of base URLs.
//   threadbus workflow run quote.csv -m host.ts --state '{"item": "tea"}'
import type { NodeType } from "threadbus";

interface Registry {
  instancesOf(service: string, signal: AbortSignal): Promise<string[]>;
}

export const callService: NodeType<{ registry: Registry }> = {
  services: ["registry"],
  // It only asks, so it may try the next instance, and may run again after a crash.
  idempotent: true,
  async run({ inputs, options, services, signal, logger }) {
    for (const base of await services.registry.instancesOf(String(options.service), signal)) {
      const response = await fetch(new URL(String(options.path), base), {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(inputs),
        signal: AbortSignal.any([signal, AbortSignal.timeout(5000)]),
      }).catch(() => undefined);
      if (response?.ok) return response.json();
      logger.warn({ base }, "An instance did not answer");
    }
    throw new Error(`No instance of ${options.service} answered.`);
  },
};

const registry: Registry = {
  async instancesOf(service, signal) {
    const response = await fetch(new URL(`/services/${encodeURIComponent(service)}`, process.env.REGISTRY_URL), {
      signal,
    });
    return response.ok ? ((await response.json()) as string[]) : [];
  },
};

export const services = { registry };
