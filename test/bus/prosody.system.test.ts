import { describe } from "vitest";
import { prosody } from "../servers/index.ts";
import { agentContract } from "./contract.ts";

describe.skipIf(!prosody.available())("on prosody", () => agentContract(prosody));
