"""An ordinary SPADE-LLM agent. It finds its answers through a Threadbus retrieval agent."""

import asyncio
import json
import os
import sys

import spade
from spade_llm import LLMAgent, LLMProvider, RetrievalTool
from spade_llm.providers.base_provider import BaseLLMProvider


class QuotingProvider(BaseLLMProvider):
    """Stands in for a model: searches for the question, and quotes what it finds."""

    async def get_llm_response(self, context, tools=None, conversation_id=None, output_schema=None):
        last = context.get_prompt(conversation_id)[-1]
        if last["role"] == "user":
            search = {"id": "search", "name": "retrieve_documents", "arguments": {"query": last["content"], "k": 1}}
            return {"text": None, "tool_calls": [search]}
        documents = json.loads(last["content"]).get("documents")
        return {"text": documents[0]["content"] if documents else "The documents do not say.", "tool_calls": []}


async def main():
    model = os.environ.get("THREADBUS_MODEL")
    agent = LLMAgent(
        jid=os.environ["XMPP_JID"],
        password=os.environ["XMPP_PASSWORD"],
        provider=LLMProvider(model=model) if model else QuotingProvider(),
        system_prompt="Answer from the documents.",
        # The tool hears only this exact sender, so the JID has the resource that the retrieval agent binds.
        tools=[RetrievalTool(retrieval_agent_jid="docs@localhost/threadbus")],
    )
    # SPADE-LLM's agents take no port option.
    agent.xmpp_port = int(os.environ["XMPP_PORT"])
    await agent.start(auto_register=False)
    print("ready", flush=True)
    # It runs until whoever started it closes its input.
    await asyncio.to_thread(sys.stdin.read)


spade.run(main())
