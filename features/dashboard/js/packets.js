'use strict';

/** The MQTT 5 packets that the page needs: it subscribes at QoS 0 and publishes at QoS 1 where it may. */
const Packets = (() => {
  const Type = {
    CONNECT: 1,
    CONNACK: 2,
    PUBLISH: 3,
    PUBACK: 4,
    SUBSCRIBE: 8,
    SUBACK: 9,
    UNSUBSCRIBE: 10,
    UNSUBACK: 11,
    PINGREQ: 12,
    DISCONNECT: 14,
  };
  const Property = { MESSAGE_EXPIRY: 0x02, RESPONSE_TOPIC: 0x08, MAXIMUM_QOS: 0x24, USER: 0x26 };
  /** The sizes of CONNACK's properties. Those that are not here begin with their length. */
  const PROPERTY_BYTES = new Map([
    ...[0x24, 0x25, 0x28, 0x29, 0x2a].map(id => /** @type {const} */ ([id, 1])),
    ...[0x13, 0x21, 0x22].map(id => /** @type {const} */ ([id, 2])),
    ...[0x11, 0x27].map(id => /** @type {const} */ ([id, 4])),
  ]);
  const WITHHOLD_RETAINED = 0x20;
  const encoder = new TextEncoder();
  const decoder = new TextDecoder();

  /** @type {(number: number) => number[]} */
  const twoBytes = number => [(number >> 8) & 0xff, number & 0xff];
  /** @type {(number: number) => number[]} */
  const varint = number => (number < 0x80 ? [number] : [(number & 0x7f) | 0x80, ...varint(number >> 7)]);
  /** @type {(bytes: number[]) => number[]} */
  const counted = bytes => [...varint(bytes.length), ...bytes];
  /** @type {(type: number, flags: number, ...parts: (number | number[])[]) => BufferSource} */
  const packet = (type, flags, ...parts) => Uint8Array.from([(type << 4) | flags, ...counted(parts.flat())]);

  /** @param {string} text */
  function string(text) {
    const bytes = encoder.encode(text);
    return [...twoBytes(bytes.length), ...bytes];
  }

  /** Reads the fields of a packet in turn. */
  class Cursor {
    /** @param {Uint8Array} bytes */
    constructor(bytes, at = 0) {
      this.bytes = bytes;
      this.at = at;
    }

    take(count = this.bytes.length - this.at) {
      this.at += count;
      return this.bytes.subarray(this.at - count, this.at);
    }

    byte() {
      return this.bytes[this.at++] ?? 0;
    }

    twoBytes() {
      return (this.byte() << 8) | this.byte();
    }

    /** @returns {number} */
    varint() {
      const byte = this.byte();
      return byte < 0x80 ? byte : (byte & 0x7f) + 0x80 * this.varint();
    }

    skipProperties() {
      this.take(this.varint());
    }
  }

  /** @param {Cursor} properties of a CONNACK */
  function maximumQos(properties) {
    while (properties.at < properties.bytes.length) {
      const id = properties.byte();
      if (id === Property.MAXIMUM_QOS) return properties.byte();
      if (id === Property.USER) properties.take(properties.twoBytes());
      properties.take(PROPERTY_BYTES.get(id) ?? properties.twoBytes());
    }
    return 2;
  }

  /**
   * @param {number} header
   * @param {Cursor} body
   * @returns {Packet}
   */
  function decode(header, body) {
    const type = header >> 4;
    const blank = { type, id: 0, reason: 0, codes: [], maxQos: 0, topic: '', text: '', retained: false };
    switch (type) {
      case Type.CONNACK:
        return { ...blank, reason: body.take(2)[1], maxQos: maximumQos(new Cursor(body.take(body.varint()))) };
      case Type.PUBLISH: {
        const topic = decoder.decode(body.take(body.twoBytes()));
        const id = header & 0x06 ? body.twoBytes() : 0;
        body.skipProperties();
        return { ...blank, id, topic, text: decoder.decode(body.take()), retained: Boolean(header & 0x01) };
      }
      case Type.PUBACK:
        return { ...blank, id: body.twoBytes(), codes: [body.byte()] };
      case Type.SUBACK:
      case Type.UNSUBACK: {
        const id = body.twoBytes();
        body.skipProperties();
        return { ...blank, id, codes: [...body.take()] };
      }
      default:
        return { ...blank, reason: body.byte() };
    }
  }

  /** Cuts a stream into packets: a WebSocket frame may hold several, or part of one. */
  class Reader {
    #rest = new Uint8Array(0);

    /** @param {Uint8Array} frame */
    read(frame) {
      const bytes = new Uint8Array(this.#rest.length + frame.length);
      bytes.set(this.#rest);
      bytes.set(frame, this.#rest.length);
      const packets = [];
      let start = 0;
      for (;;) {
        const cursor = new Cursor(bytes, start);
        const header = cursor.byte();
        const body = cursor.take(cursor.varint());
        if (cursor.at > bytes.length) break;
        packets.push(decode(header, new Cursor(body)));
        start = cursor.at;
      }
      this.#rest = bytes.subarray(start);
      return packets;
    }
  }

  return {
    Type,
    Reader,

    /** @param {Login & {keepAliveSeconds: number}} settings */
    connect({ clientId, username, password, keepAliveSeconds }) {
      const cleanStart = 0x02;
      const flags = cleanStart | (username ? 0x80 : 0) | (password ? 0x40 : 0);
      const login = [username, password].filter(Boolean).flatMap(string);
      return packet(
        Type.CONNECT,
        0,
        string('MQTT'),
        5,
        flags,
        twoBytes(keepAliveSeconds),
        counted([]),
        string(clientId),
        login,
      );
    },

    /**
     * @param {number} id
     * @param {string[]} filters
     * @param {boolean} retained
     */
    subscribe(id, filters, retained) {
      return packet(
        Type.SUBSCRIBE,
        0x02,
        twoBytes(id),
        counted([]),
        filters.flatMap(filter => [...string(filter), retained ? 0 : WITHHOLD_RETAINED]),
      );
    },

    /** @type {(id: number, filters: string[]) => BufferSource} */
    unsubscribe: (id, filters) => packet(Type.UNSUBSCRIBE, 0x02, twoBytes(id), counted([]), filters.flatMap(string)),

    /**
     * @param {number} id 0 for QoS 0
     * @param {Outgoing} message
     */
    publish(id, { topic, text, responseTopic, expirySeconds }) {
      const properties = [
        Property.MESSAGE_EXPIRY,
        0,
        0,
        ...twoBytes(expirySeconds),
        Property.RESPONSE_TOPIC,
        ...string(responseTopic),
      ];
      return packet(Type.PUBLISH, id ? 0x02 : 0, string(topic), id ? twoBytes(id) : [], counted(properties), [
        ...encoder.encode(text),
      ]);
    },

    /** @param {number} id */
    acknowledge: id => packet(Type.PUBACK, 0, twoBytes(id)),
    ping: () => packet(Type.PINGREQ, 0),
  };
})();
