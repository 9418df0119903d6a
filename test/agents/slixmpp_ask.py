"""Logs in with slixmpp, sends one plain chat message, and prints the answer."""

import asyncio
import json
import sys

import slixmpp


async def main(jid, password, port, ca, to, text):
    client = slixmpp.ClientXMPP(jid, password)
    client.enable_direct_tls = False
    client.ssl_context.load_verify_locations(cadata=ca)
    client.connect("127.0.0.1", port)
    await client.wait_until("session_start", 60)
    client.send_message(to, text, mtype="chat")
    print((await client.wait_until("message", 60))["body"])
    await client.disconnect()


asyncio.run(main(**json.load(sys.stdin)))
