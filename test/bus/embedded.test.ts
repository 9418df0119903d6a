import { describe } from "vitest";
import { embedded } from "../servers/index.ts";
import { agentContract } from "./contract.ts";

describe("on the embedded server", () => agentContract(embedded));
