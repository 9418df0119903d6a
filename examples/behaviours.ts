// Agents without a model: a buyer haggles as a state machine, and a seller answers offers in a loop.
import { Agent, CyclicBehaviour, FSMBehaviour, startServer } from "threadbus";

const server = await startServer({ port: 0 });

const seller = new Agent(await server.account("seller"));
seller.addBehaviour(
  new CyclicBehaviour({
    template: { metadata: { performative: "propose" } }, // only these messages reach its mailbox
    async run(self) {
      const offer = await self.receive();
      await self.reply(offer, Number(offer.body) >= 100 ? "accepted" : "refused");
    },
  }),
);

const buyer = new Agent(await server.account("buyer"));
let price = 80;
const haggle = new FSMBehaviour({
  initial: "offer",
  states: {
    offer: {
      to: ["raise", "buy"],
      async run() {
        const { body } = await buyer.request(seller.jid, `${price}`, { metadata: { performative: "propose" } });
        console.log(`${price} euros: ${body}`);
        return body === "accepted" ? "buy" : "raise";
      },
    },
    raise: {
      to: ["offer"],
      run() {
        price += 10;
        return "offer";
      },
    },
    buy: { run: () => console.log(`Bought for ${price} euros.`) },
  },
});
buyer.addBehaviour(haggle);

await seller.start();
await buyer.start();
await haggle.join();

await Promise.all([seller.stop(), buyer.stop()]);
await server.stop();
