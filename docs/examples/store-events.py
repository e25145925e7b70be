#!/usr/bin/python3
"""Stores each event of a fleet once. Usage: store-events.py HOST PORT DATABASE WORKER"""
import json
import sqlite3
import sys

import paho.mqtt.client as mqtt
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

host, port, database, worker = sys.argv[1:]
store = sqlite3.connect(database, isolation_level=None, timeout=60)
store.execute(
    """CREATE TABLE IF NOT EXISTS events (
    gateway TEXT, journal TEXT, seq INTEGER, event TEXT, PRIMARY KEY (gateway, journal, seq))"""
)


def on_message(client, userdata, message):
    """Paho acknowledges the message once this returns, so a crash here loses nothing."""
    try:
        event = json.loads(message.payload)
        key = (message.topic.split("/")[1], str(event["journal"]), int(event["seq"]))
        added = store.execute("INSERT OR IGNORE INTO events VALUES (?, ?, ?, ?)", (*key, json.dumps(event)))
        print("stored" if added.rowcount else "duplicate", *key, flush=True)
    except (ValueError, KeyError, TypeError, OverflowError):
        print("not an event on", message.topic, flush=True)


session = Properties(PacketTypes.CONNECT)
session.SessionExpiryInterval = 7 * 24 * 3600
client = mqtt.Client(client_id="store-events-" + worker, protocol=mqtt.MQTTv5)
client.on_connect = lambda *_: client.subscribe("$share/store/backlight/+/events", qos=1)
client.on_subscribe = lambda *_: print("subscribed", flush=True)
client.on_message = on_message
client.connect(host, int(port), clean_start=False, properties=session)
client.loop_forever()
