"""SPADE's side, on uvloop and without logging: an LLM agent, or plain agents to start. It obeys as sides/serve.mjs does."""

import asyncio
import hashlib
import json
import logging
import os
import sys
import time

channel, sys.stdout = sys.stdout, sys.stderr

import spade
from slixmpp.util.sasl.mechanisms import SCRAM
from spade_llm import LLMAgent
from spade_llm.providers.base_provider import BaseLLMProvider

logging.disable(logging.CRITICAL)


class Parrot(BaseLLMProvider):
    def __init__(self, model_ms):
        self.seconds = model_ms / 1000

    async def get_llm_response(self, context, tools=None, conversation_id=None, output_schema=None):
        if self.seconds:
            await asyncio.sleep(self.seconds)
        return {"text": context.get_prompt(conversation_id)[-1]["content"], "tool_calls": []}


class Forgetful(set):
    """SPADE-LLM knows a repeat by the message's address in memory, so it drops new messages once Python reuses one."""

    def add(self, _):
        pass


def native_pbkdf2(scram, password, salt, iterations):
    """In place of slixmpp's loop in Python."""
    return hashlib.pbkdf2_hmac(scram.hash().name, password, salt, iterations)


class Side:
    async def start(self, port, llm=None, modelMs=0, nativeScram=False):
        self.port, self.agents = port, []
        if nativeScram:
            SCRAM.Hi = native_pbkdf2
        if llm:
            agent = LLMAgent(jid=llm["jid"], password=llm["password"], provider=Parrot(modelMs))
            agent.llm_behaviour._processed_messages = Forgetful()
            agent.xmpp_port = port
            await agent.start(auto_register=False)

    async def prepare(self, accounts):
        await asyncio.gather(*(agent.stop() for agent in self.agents))
        self.accounts = accounts

    async def round(self, **_):
        began = time.perf_counter()
        self.agents = [spade.agent.Agent(each["jid"], each["password"], self.port) for each in self.accounts]
        await asyncio.gather(*(agent.start(auto_register=False) for agent in self.agents))
        ms = (time.perf_counter() - began) * 1000
        if not all(agent.is_alive() and agent.client.sessionstarted for agent in self.agents):
            raise RuntimeError("Wrong answer: an agent that has started has no session.")
        return {"count": len(self.agents), "ms": ms}

    async def cpu(self):
        return time.process_time() * 1e6


async def main():
    side = Side()
    while line := await asyncio.to_thread(sys.stdin.readline):
        given = json.loads(line)
        try:
            answer = {"value": await getattr(side, given["order"])(**given["options"])}
        except Exception as error:
            answer = {"error": repr(error)}
        print(json.dumps(answer), file=channel, flush=True)
    os._exit(0)


spade.run(main())
