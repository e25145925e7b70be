'use strict';

/**
 * Reads the fleet over one connection, or finds that it cannot. The method is that of the command line and the hub:
 * the list of gateways, then each gateway in portions, then a proof that the list was whole.
 */
class Survey {
  static #MAX_DISPLAYS_BY_WILDCARD = 150;
  static #RETRIED_AT_ONCE = 10;
  static #PROOFS = 3;
  /** AWS IoT Core delivers about 100 messages a second to one connection. */
  static #MILLIS_PER_ANSWER = 15;

  #link;
  #reader;
  #fleet;
  #root;
  #replyTopic;
  #wildcardsWork = true;
  /** @type {Set<string>} */
  #ids = new Set();

  /** @param {{link: MqttLink, reader: RetainedReader, fleet: Fleet, root: string, replyTopic: string}} parts */
  constructor({ link, reader, fleet, root, replyTopic }) {
    this.#link = link;
    this.#reader = reader;
    this.#fleet = fleet;
    this.#root = root;
    this.#replyTopic = replyTopic;
  }

  /** @returns {Promise<Coverage>} */
  async run() {
    if (!(await this.#list('')).retained.size) {
      const calledAt = performance.now();
      const answered = await this.#rollCall();
      // The first gateway may have come just now, to a broker that does keep wildcards informed.
      this.#wildcardsWork = (await this.#list('')).retained.size > 0;
      if (!this.#wildcardsWork) {
        await this.#settleStatus(answered, calledAt);
        await this.#read([...answered]);
        return answered.size ? 'online-only' : 'nothing-found';
      }
    }
    await this.#read([...this.#ids]);
    const marked = [...this.#ids].find(id => this.#fleet.gateways.get(id)?.described);
    for (let proof = 0; proof < Survey.#PROOFS; proof++) {
      const before = new Set(this.#ids);
      const { retained, changed, whole } = await this.#list(marked ? `${this.#root}/${marked}/info` : '');
      await this.#read([...this.#ids].filter(id => !before.has(id)));
      if (!whole) break;
      if ([...this.#ids].every(id => changed.has(id) || (before.has(id) && retained.has(id)))) return 'complete';
    }
    return 'list-cut';
  }

  /**
   * Asks for every retained status, and stays subscribed. The marker is a retained topic that queues behind them, and
   * so is dropped if any of them is.
   * @param {string} marker
   */
  async #list(marker) {
    const wildcard = `${this.#root}/+/status`;
    /** @type {Set<string>[]} */
    const [retained, changed] = [new Set(), new Set()];
    let whole = !marker;
    await this.#reader.watch(
      async () => {
        const [, codes] = await Promise.all([
          this.#link.unsubscribe([wildcard]),
          this.#link.subscribe(marker ? [wildcard, marker] : [wildcard], true),
        ]);
        MqttLink.requireGranted([wildcard, marker], codes);
      },
      {
        take: (topic, text, replayed) => {
          const [id, leaf] = topic.slice(this.#root.length + 1).split('/');
          whole ||= replayed && topic === marker;
          if (leaf !== 'status' || !Take.isName(id)) return false;
          (replayed ? retained : changed).add(id);
          if (text) this.#ids.add(id);
          else this.#ids.delete(id);
          return replayed;
        },
        done: () => false,
        quietMillis() {
          if (!whole) return 2000;
          if (!retained.size) return 700;
          return marker ? Math.min(100 + retained.size, 1500) : 150;
        },
      },
    );
    if (marker) await this.#link.unsubscribe([marker]);
    return { retained, changed, whole };
  }

  /** The size of the fleet is not known at first, so a call that was answered too densely is made again, slower. */
  async #rollCall() {
    /** @type {Set<string>} */
    const ids = new Set();
    for (let call = 1, spreadMs = 1000; call <= 4; call++) {
      const known = ids.size;
      const endsAt = performance.now() + spreadMs;
      const request = {
        topic: `${this.#root}/groups/@roll-call/set`,
        text: JSON.stringify({ spreadMs }),
        responseTopic: this.#replyTopic,
        expirySeconds: Math.ceil(spreadMs / 1000) + 1,
      };
      let lastAt = performance.now();
      await this.#reader.watch(() => this.#link.publish(request).catch(() => {}), {
        take: (topic, text) => {
          const id = topic === this.#replyTopic ? Take.text(Take.json(text).gateway) : '';
          if (!Take.isName(id) || ids.has(id)) return false;
          ids.add(id);
          lastAt = performance.now();
          return true;
        },
        done: () => !this.#link.up,
        quietMillis: () => Math.max(0, endsAt - lastAt) + 1000,
      });
      const neededMillis = ids.size * Survey.#MILLIS_PER_ANSWER;
      if (ids.size === known || neededMillis <= spreadMs) break;
      spreadMs = Math.min(neededMillis * call, 60_000);
    }
    return ids;
  }

  /**
   * An answer shows only that its gateway was online then. Its will may have come since, or have been missed.
   * @param {Set<string>} answered
   * @param {number} calledAt
   */
  async #settleStatus(answered, calledAt) {
    for (const id of answered) {
      if ((this.#fleet.gateways.get(id)?.statusAt ?? 0) < calledAt) this.#fleet.take([id, 'status'], 'online');
    }
    // Not those that are stale: after a crash of the broker, a retained `online` may have no gateway behind it.
    const online = this.#fleet.sortedGateways.filter(gateway => gateway.online);
    await this.#reader.read(
      online.map(({ id }) => Survey.#exact(`${this.#root}/${id}/status`)),
      RetainedReader.BRISK,
    );
  }

  /** @param {string} topic */
  static #exact(topic) {
    return { filter: topic, topics: [topic] };
  }

  /** @param {string[]} ids */
  async #read(ids) {
    await this.#readOnce(ids, RetainedReader.BRISK);
    const gateways = ids.flatMap(id => this.#fleet.gateways.get(id) ?? []).filter(gateway => gateway.partial);
    // Those that are offline come last: the broker may well lack a part of them.
    const partial = gateways.sort((one, other) => Number(other.online) - Number(one.online)).map(({ id }) => id);
    while (partial.length) {
      const some = partial.splice(0, Survey.#RETRIED_AT_ONCE);
      await this.#readOnce(some, RetainedReader.PATIENT);
      // Then nothing was dropped or late: the broker lacks it or withholds it.
      if (some.every(id => this.#fleet.gateways.get(id)?.partial)) return;
    }
  }

  /**
   * @param {string[]} ids
   * @param {{messages: number, quietMillis: number}} pace
   */
  async #readOnce(ids, pace) {
    await this.#reader.read(
      ids.map(id => Survey.#exact(`${this.#root}/${id}/info`)),
      pace,
    );
    const portions = ids.flatMap(id => {
      const gateway = this.#fleet.gateways.get(id);
      const names = [...(gateway?.displays.keys() ?? [])];
      /** @type {(name: string, leaf: string) => string} */
      const topic = (name, leaf) => `${this.#root}/${id}/display/${name}/${leaf}`;
      const leaves = ['availability', 'state'];
      if (gateway?.unnamedCount && this.#wildcardsWork) {
        // No message has this topic, so only a pause ends the wait.
        return leaves.map(leaf => ({ filter: topic('+', leaf), topics: [topic('+', leaf)] }));
      }
      const few = pace === RetainedReader.BRISK && names.length > 1 && names.length <= Survey.#MAX_DISPLAYS_BY_WILDCARD;
      return this.#wildcardsWork && few
        ? leaves.map(leaf => ({ filter: topic('+', leaf), topics: names.map(name => topic(name, leaf)) }))
        : names.flatMap(name => leaves.map(leaf => Survey.#exact(topic(name, leaf))));
    });
    await this.#reader.read(portions, pace);
  }
}
