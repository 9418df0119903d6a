// Two node types and the service behind them. Needs `npm install amqplib`, and AMQP_URL unless RabbitMQ is local.
//   threadbus workflow run orders.csv::Place -m host.ts --state '{"item": "tea", "quantity": 2}'
//   threadbus workflow run orders.csv::Ship -m host.ts
import { type ConfirmChannel, connect } from "amqplib";
import type { Json, NodeType } from "threadbus";

interface Broker {
  /** Resolves once the broker has the message on disk. */
  publish(queue: string, message: object, messageId: string): Promise<void>;
  take(queue: string): Promise<Json | undefined>;
}

export const publish: NodeType<{ broker: Broker }> = {
  services: ["broker"],
  async run({ inputs, options, services, idempotencyKey }) {
    await services.broker.publish(String(options.queue), inputs, idempotencyKey);
    return idempotencyKey;
  },
};

export const consume: NodeType<{ broker: Broker }> = {
  services: ["broker"],
  async run({ options, services }) {
    // An empty queue takes the failure route, without being an error.
    return (await services.broker.take(String(options.queue))) ?? { state_updates: { last_action_success: false } };
  },
};

async function onQueue<T>(queue: string, work: (channel: ConfirmChannel) => Promise<T>): Promise<T> {
  const connection = await connect(process.env.AMQP_URL ?? "amqp://127.0.0.1");
  try {
    const channel = await connection.createConfirmChannel();
    await channel.assertQueue(queue, { durable: true });
    const result = await work(channel);
    await channel.close();
    return result;
  } finally {
    await connection.close();
  }
}

const broker: Broker = {
  publish: (queue, message, messageId) =>
    onQueue(queue, (channel) => {
      channel.sendToQueue(queue, Buffer.from(JSON.stringify(message)), { persistent: true, messageId });
      return channel.waitForConfirms();
    }),
  take: (queue) =>
    onQueue(queue, async (channel) => {
      const message = await channel.get(queue);
      if (!message) return undefined;
      const content: Json = JSON.parse(message.content.toString());
      channel.ack(message);
      return content;
    }),
};

export const services = { broker };
