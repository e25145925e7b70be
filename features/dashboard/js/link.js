'use strict';

/**
 * An MQTT 5 connection over WebSocket that mends itself. Nothing is queued while it is down: a command that arrived
 * long after the click would be a surprise.
 */
class MqttLink {
  /** Reason codes from here up are refusals. */
  static FIRST_REFUSAL = 0x80;
  /** AWS IoT Core takes no more. */
  static #FILTERS_PER_PACKET = 8;
  static #ANSWER_MILLIS = 20_000;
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
  #maxQos = 0;
  /** @type {Map<number, {resolve(codes: number[]): void, reject(problem: Error): void}>} */
  #awaited = new Map();
  up = false;
  /** How many times it has come up. */
  connections = 0;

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
      socket.send(Packets.connect({ ...this.#settings, keepAliveSeconds: MqttLink.#KEEP_ALIVE_SECONDS }));
    socket.onmessage = ({ data }) => {
      for (const packet of reader.read(new Uint8Array(data))) this.#receive(packet);
    };
    socket.onclose = () => this.#lose(this.up ? 'the connection closed' : 'no WebSocket listener answers there');
    this.#silentTicks = 0;
    this.#timer = setInterval(() => this.#tick(), MqttLink.#PING_MILLIS);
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

  /**
   * Gives the broker's reason code for each filter.
   * @param {string[]} filters
   * @param {boolean} retained whether the retained messages are wanted too
   */
  subscribe(filters, retained) {
    return this.#askInPackets(filters, (id, some) => Packets.subscribe(id, some, retained));
  }

  /** @param {string[]} filters */
  unsubscribe(filters) {
    return this.#askInPackets(filters, Packets.unsubscribe);
  }

  /** @param {Outgoing} message */
  async publish(message) {
    if (this.up && this.#maxQos === 0) return this.#socket?.send(Packets.publish(0, message));
    const [code] = await this.#ask(id => Packets.publish(id, message));
    if (code >= MqttLink.FIRST_REFUSAL) throw new Error(`The broker refused: ${MqttLink.#explain(code)}.`);
  }

  /**
   * @param {string[]} filters
   * @param {number[]} codes
   */
  static requireGranted(filters, codes) {
    const at = codes.findIndex(code => code >= MqttLink.FIRST_REFUSAL);
    if (at >= 0)
      throw new Error(`the broker refused the subscription to ${filters[at]}: ${MqttLink.#explain(codes[at])}`);
  }

  /**
   * @param {string[]} filters
   * @param {(id: number, filters: string[]) => BufferSource} makePacket
   */
  async #askInPackets(filters, makePacket) {
    const answers = [];
    for (let from = 0; from < filters.length; from += MqttLink.#FILTERS_PER_PACKET) {
      answers.push(this.#ask(id => makePacket(id, filters.slice(from, from + MqttLink.#FILTERS_PER_PACKET))));
    }
    return (await Promise.all(answers)).flat();
  }

  /**
   * @param {(id: number) => BufferSource} makePacket
   * @returns {Promise<number[]>}
   */
  #ask(makePacket) {
    let timer = 0;
    return new Promise((resolve, reject) => {
      if (!this.up || !this.#socket) throw new Error('Not connected; nothing was sent.');
      this.#lastId = (this.#lastId % 0xffff) + 1;
      this.#awaited.set(this.#lastId, { resolve, reject });
      this.#socket.send(makePacket(this.#lastId));
      timer = setTimeout(() => reject(new Error('the broker did not answer')), MqttLink.#ANSWER_MILLIS);
    }).finally(() => clearTimeout(timer));
  }

  /** @param {Packet} packet */
  #receive(packet) {
    if (!this.#socket) return;
    this.#silentTicks = 0;
    switch (packet.type) {
      case Packets.Type.CONNACK:
        this.#maxQos = packet.maxQos;
        return this.#answered(packet.reason);
      case Packets.Type.PUBLISH:
        if (packet.id) this.#socket.send(Packets.acknowledge(packet.id));
        return this.#listener.message(packet.topic, packet.text, packet.retained);
      case Packets.Type.PUBACK:
      case Packets.Type.SUBACK:
      case Packets.Type.UNSUBACK:
        return this.#acknowledged(packet);
      case Packets.Type.DISCONNECT:
        return this.#lose(`the broker ended the connection: ${MqttLink.#explain(packet.reason)}`);
    }
  }

  /** @param {number} reason */
  #answered(reason) {
    if (reason === 0) {
      this.up = true;
      this.connections++;
      this.#failures = 0;
      this.#listener.up();
    } else if (MqttLink.#LOGIN_REFUSALS.includes(reason)) {
      this.close();
      this.#listener.refused(`The broker refused the login: ${MqttLink.#explain(reason)}.`);
    } else {
      this.#lose(`the broker refused: ${MqttLink.#explain(reason)}`);
    }
  }

  /** @param {Packet} packet */
  #acknowledged({ id, codes }) {
    this.#awaited.get(id)?.resolve(codes);
    this.#awaited.delete(id);
  }

  #tick() {
    if (++this.#silentTicks > 2) this.#lose('the broker does not answer');
    else if (this.up) this.#socket?.send(Packets.ping());
  }

  /** @param {string} reason */
  #lose(reason) {
    this.close();
    const waitMillis = Math.min(MqttLink.#LONGEST_WAIT_MILLIS, 500 * 2 ** this.#failures++);
    this.#timer = setTimeout(() => this.open(), waitMillis * (0.5 + Math.random() / 2));
    this.#listener.down(reason);
  }

  /** @param {number} reason */
  static #explain(reason) {
    return MqttLink.#REASONS[reason] ?? `reason code 0x${reason.toString(16)}`;
  }
}
