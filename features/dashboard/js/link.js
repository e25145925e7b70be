'use strict';

/**
 * An MQTT 5 connection over WebSocket that mends itself. Nothing is queued while it is down: a command that arrived
 * long after the click would be a surprise.
 */
class Link {
  static #PING_MILLIS = 4000;
  /** Far longer than the time between pings, as a browser slows the timers of a hidden tab to one a minute. */
  static #KEEP_ALIVE_SECONDS = 120;
  static #LONGEST_WAIT_MILLIS = 8000;
  static #LOGIN_REFUSALS = [0x86, 0x87];
  /** @type {Record<number, string>} */
  static #REASONS = {
    132: 'it does not speak MQTT 5',
    134: 'bad user name or password',
    135: 'not authorized',
    137: 'it is busy',
    139: 'it is shutting down',
    151: 'a quota is used up',
  };

  #settings;
  #listener;
  /** @type {WebSocket | null} */
  #socket = null;
  #timer = 0;
  #silentTicks = 0;
  #failures = 0;
  #lastId = 0;
  /** @type {Map<number, {resolve(): void, reject(problem: Error): void}>} */
  #awaited = new Map();
  up = false;

  /**
   * @param {Login & {broker: string}} settings
   * @param {LinkListener} listener
   */
  constructor(settings, listener) {
    this.#settings = settings;
    this.#listener = listener;
  }

  open() {
    try {
      this.#socket = new WebSocket(this.#settings.broker, 'mqtt');
    } catch (problem) {
      this.#listener.refused(messageOf(problem));
      return;
    }
    const reader = new Packets.Reader();
    const socket = this.#socket;
    socket.binaryType = 'arraybuffer';
    socket.onopen = () =>
      socket.send(Packets.connect({ ...this.#settings, keepAliveSeconds: Link.#KEEP_ALIVE_SECONDS }));
    socket.onmessage = ({ data }) => {
      for (const packet of reader.read(new Uint8Array(data))) this.#receive(packet);
    };
    socket.onclose = () => this.#lose(this.up ? 'the connection closed' : 'no WebSocket listener answers there');
    this.#silentTicks = 0;
    this.#timer = setInterval(() => this.#tick(), Link.#PING_MILLIS);
  }

  close() {
    clearTimeout(this.#timer);
    if (this.#socket) Object.assign(this.#socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.#socket = null;
    this.up = false;
    for (const { reject } of this.#awaited.values()) {
      reject(new Error('The connection was lost; the outcome is unknown.'));
    }
    this.#awaited.clear();
  }

  /** @param {string[]} filters */
  subscribe(filters) {
    return this.#ask(id => Packets.subscribe(id, filters));
  }

  /** @param {Outgoing} message */
  publish(message) {
    return this.#ask(id => Packets.publish(id, message));
  }

  /**
   * @param {(id: number) => BufferSource} makePacket
   * @returns {Promise<void>}
   */
  #ask(makePacket) {
    return new Promise((resolve, reject) => {
      if (!this.up || !this.#socket) throw new Error('Not connected; nothing was sent.');
      this.#lastId = (this.#lastId % 0xffff) + 1;
      this.#awaited.set(this.#lastId, { resolve, reject });
      this.#socket.send(makePacket(this.#lastId));
    });
  }

  /** @param {Packet} packet */
  #receive(packet) {
    if (!this.#socket) return;
    this.#silentTicks = 0;
    switch (packet.type) {
      case Packets.Type.CONNACK:
        return this.#answered(packet.reason);
      case Packets.Type.PUBLISH:
        if (packet.id) this.#socket.send(Packets.acknowledge(packet.id));
        return this.#listener.message(packet.topic, packet.text);
      case Packets.Type.PUBACK:
      case Packets.Type.SUBACK:
        return this.#acknowledged(packet);
      case Packets.Type.DISCONNECT:
        return this.#lose(`the broker ended the connection: ${Link.#explain(packet.reason)}`);
    }
  }

  /** @param {number} reason */
  #answered(reason) {
    if (reason === 0) {
      this.up = true;
      this.#failures = 0;
      this.#listener.up();
    } else if (Link.#LOGIN_REFUSALS.includes(reason)) {
      this.close();
      this.#listener.refused(`The broker refused the login: ${Link.#explain(reason)}.`);
    } else {
      this.#lose(`the broker refused: ${Link.#explain(reason)}`);
    }
  }

  /** @param {Packet} packet */
  #acknowledged({ id, reason }) {
    const waiter = this.#awaited.get(id);
    this.#awaited.delete(id);
    if (reason < 0x80) waiter?.resolve();
    else waiter?.reject(new Error(`The broker refused: ${Link.#explain(reason)}.`));
  }

  #tick() {
    if (++this.#silentTicks > 2) this.#lose('the broker does not answer');
    else if (this.up) this.#socket?.send(Packets.ping());
  }

  /** @param {string} reason */
  #lose(reason) {
    this.close();
    const waitMillis = Math.min(Link.#LONGEST_WAIT_MILLIS, 500 * 2 ** this.#failures++);
    this.#timer = setTimeout(() => this.open(), waitMillis * (0.5 + Math.random() / 2));
    this.#listener.down(reason);
  }

  /** @param {number} reason */
  static #explain(reason) {
    return Link.#REASONS[reason] ?? `reason code 0x${reason.toString(16)}`;
  }
}
