"""Logs in with slixmpp, approves subscriptions, and answers each chat message in upper case until told "bye"."""

import asyncio
import json
import sys

import slixmpp


async def main(jid, password, port, ca, mechanism, register):
    client = slixmpp.ClientXMPP(jid, password, sasl_mech=mechanism)
    client.enable_direct_tls = False
    client.ssl_context.load_verify_locations(cadata=ca)
    for plugin in ["xep_0030", "xep_0198", "xep_0199"] + (["xep_0077"] if register else []):
        client.register_plugin(plugin)

    async def on_register(_form):
        request = client.make_iq_set()
        request["register"]["username"] = client.boundjid.user
        request["register"]["password"] = password
        await request.send()

    async def on_start(_event):
        await client.get_roster()
        await client.plugin["xep_0199"].send_ping("localhost")
        info = await client.plugin["xep_0030"].get_info("localhost")
        client.send_presence()
        print(next(iter(info["disco_info"]["identities"]))[0], flush=True)

    def on_message(message):
        if message["body"] == "bye":
            client.disconnect()
        else:
            message.reply(message["body"].upper()).send()

    client.add_event_handler("register", on_register)
    client.add_event_handler("session_start", on_start)
    client.add_event_handler("message", on_message)
    client.add_event_handler("failed_all_auth", lambda _event: client.disconnect())
    ended = client.disconnected
    client.connect("127.0.0.1", port)
    await asyncio.wait_for(ended, 100)


asyncio.run(main(**json.load(sys.stdin)))
