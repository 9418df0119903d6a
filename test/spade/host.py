"""Runs unmodified SPADE and SPADE-LLM agents for a test, which it talks to in JSON lines.

A line on standard input is a command, {"id", "op", ...}, and is answered with {"id", "value"} or {"id", "error"}.
What only the test can decide, such as a model's answer, goes out as {"ask", "agent", "value"}.
"""

import asyncio
import itertools
import json
import os
import sys

reached_for = []


def stay_on_loopback(event, args):
    if event in ("socket.getaddrinfo", "socket.gethostbyname") and args[0] not in ("localhost", "127.0.0.1", "::1"):
        reached_for.append(str(args[0]))
        raise OSError(f"This process may not look up {args[0]}.")


sys.addaudithook(stay_on_loopback)
channel, sys.stdout = sys.stdout, sys.stderr

import spade
from spade.behaviour import CyclicBehaviour, OneShotBehaviour
from spade.message import Message
from spade.template import Template
from spade_llm import (
    ChatAgent,
    CoordinatorAgent,
    HumanInTheLoopTool,
    KeywordGuardrail,
    LLMAgent,
    RetrievalAgent,
    RetrievalTool,
)
from spade_llm.providers.base_provider import BaseLLMProvider
from spade_llm.rag import BaseRetriever, Document

TOOLS = {"RetrievalTool": RetrievalTool, "HumanInTheLoopTool": HumanInTheLoopTool}
agents = {}
questions = {}
numbers = itertools.count(1)


def write(**line):
    print(json.dumps(line), file=channel, flush=True)


async def ask(jid, value):
    number = next(numbers)
    questions[number] = asyncio.get_running_loop().create_future()
    write(ask=number, agent=jid, value=value)
    return await questions[number]


class Provider(BaseLLMProvider):
    def __init__(self, jid):
        self.jid = jid

    async def get_llm_response(self, context, tools=None, conversation_id=None, output_schema=None):
        reply = await ask(self.jid, {"messages": context.get_prompt(conversation_id)})
        if isinstance(reply, str):
            return {"text": reply, "tool_calls": []}
        return {"text": None, "tool_calls": [{"id": f"call_{next(numbers)}", **call} for call in reply["toolCalls"]]}


class Retriever(BaseRetriever):
    def __init__(self, jid):
        self.jid = jid

    async def retrieve(self, query, k=4, **options):
        return [Document(**found) for found in await ask(self.jid, {"query": query, "k": k, **options})]


class Answer(CyclicBehaviour):
    """Answers as SPADE's manual does, with make_reply, unless the test says nothing."""

    def __init__(self, jid, label):
        super().__init__()
        self.jid, self.label = jid, label

    async def run(self):
        if message := await self.receive(timeout=60):
            body = await ask(self.jid, {"behaviour": self.label, **plain(message)})
            if body is not None:
                reply = message.make_reply()
                reply.body = body
                await self.send(reply)


class Send(OneShotBehaviour):
    def __init__(self, messages):
        super().__init__()
        self.messages = messages

    async def run(self):
        for fields in self.messages:
            await self.send(Message(**fields))


def plain(message):
    return {"body": message.body, "thread": message.thread, "messageType": message.get_metadata("message_type")}


def create(kind, jid, password, tools=(), blocked=(), templates=None, **options):
    if kind == "Agent":
        agent = spade.agent.Agent(jid, password)
        for label, template in templates.items():
            agent.add_behaviour(Answer(jid, label), template and Template(**template))
        return agent
    if kind == "ChatAgent":
        return ChatAgent(jid, password, display_callback=lambda body, _: asyncio.create_task(ask(jid, body)), **options)
    if kind == "RetrievalAgent":
        return RetrievalAgent(jid, password, retriever=Retriever(jid), **options)
    return {"LLMAgent": LLMAgent, "CoordinatorAgent": CoordinatorAgent}[kind](
        jid=jid,
        password=password,
        provider=Provider(jid),
        tools=[TOOLS[tool.pop("kind")](**tool) for tool in tools],
        input_guardrails=[KeywordGuardrail("keywords", blocked)] if blocked else [],
        **options,
    )


async def start(port, jid, register=False, **options):
    agent = agents[jid] = create(jid=jid, **options)
    agent.xmpp_port = port
    await agent.start(auto_register=register)


async def stop(jid):
    await agents.pop(jid).stop()


async def send(jid, messages):
    # A behaviour without a template would be given a copy of everything that arrives.
    agents[jid].add_behaviour(behaviour := Send(messages), Template(thread="nothing matches this"))
    await behaviour.join()


async def type_line(jid, text):
    agents[jid].send_message(text)


async def received(jid):
    return [plain(message) for _, message, _ in agents[jid].traces.received()]


async def lookups():
    return reached_for


async def answer(number, value=None, error=None):
    question = questions.pop(number)
    if not question.done():
        question.set_exception(RuntimeError(error)) if error else question.set_result(value)


async def obey(id, op, **arguments):
    commands = {command.__name__: command for command in (start, stop, send, type_line, received, lookups, answer)}
    try:
        write(id=id, value=await commands[op](**arguments))
    except Exception as error:
        write(id=id, error=repr(error))


async def main():
    async with asyncio.TaskGroup() as tasks:
        while line := await asyncio.to_thread(sys.stdin.readline):
            tasks.create_task(obey(**json.loads(line)))
        os._exit(0)


spade.run(main())
