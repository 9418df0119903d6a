import { describe } from "vitest";
import { ejabberd } from "../servers/index.ts";
import { agentContract } from "./contract.ts";

describe.skipIf(!ejabberd.available())("on ejabberd", () => agentContract(ejabberd));
