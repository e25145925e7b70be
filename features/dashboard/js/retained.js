'use strict';

/**
 * Asks for retained messages by subscribing and unsubscribing, in rounds that overflow neither the broker's queue nor
 * its limit on subscriptions. The messages themselves go to the fleet, as live ones do.
 */
class RetainedReader {
  /** Mosquitto drops what overflows a client's queue of 1,000, and tells no one. */
  static BRISK = { messages: 600, quietMillis: 400 };
  static PATIENT = { messages: 20, quietMillis: 2000 };
  /** Within the 50 of AWS IoT Core and Azure Event Grid. Once a broker has taken that, more are tried. */
  static #FIRST_FILTERS = 40;
  static #MOST_FILTERS = 240;
  static #NOT_AUTHORIZED = 0x87;

  #link;
  #filterLimit = RetainedReader.#FIRST_FILTERS;
  #limitKnown = false;
  /** @type {((topic: string, text: string, retained: boolean) => void) | null} */
  #listener = null;

  /** @param {MqttLink} link */
  constructor(link) {
    this.#link = link;
  }

  /** @type {(topic: string, text: string, retained: boolean) => void} */
  heard(topic, text, retained) {
    this.#listener?.(topic, text, retained);
  }

  /** Some brokers end the connection of a client that asks for too many. */
  askForFewer() {
    this.#limitKnown = true;
    this.#filterLimit = Math.ceil(this.#filterLimit / 6);
  }

  /**
   * Does the action, and hands each message to the watcher until it is done or there is a pause. MQTT does not mark the
   * last retained message.
   * @param {() => Promise<unknown>} action
   * @param {Watcher} watcher
   */
  async watch(action, { take, done, quietMillis }) {
    let lastAt = 0;
    let wake = () => {};
    /** @type {(topic: string, text: string, retained: boolean) => void} */
    const listener = (topic, text, retained) => {
      if (take(topic, text, retained)) lastAt = performance.now();
      if (done()) wake();
    };
    this.#listener = listener;
    try {
      await action();
      const { connections } = this.#link;
      lastAt = performance.now();
      while (!done() && performance.now() - lastAt < quietMillis()) {
        await new Promise(resolve => {
          wake = () => resolve(undefined);
          setTimeout(wake, 50);
        });
      }
      if (!this.#link.up || connections !== this.#link.connections) throw new Error('the connection was lost');
    } finally {
      if (this.#listener === listener) this.#listener = null;
    }
  }

  /**
   * @param {Portion[]} portions
   * @param {{messages: number, quietMillis: number}} pace
   */
  async read(portions, pace) {
    const waiting = [...portions].reverse();
    while (waiting.length) {
      const round = this.#nextRound(waiting, pace.messages);
      const awaited = new Set(round.flatMap(portion => portion.topics));
      /** @type {Portion[]} */
      let granted = [];
      await this.watch(
        async () => {
          granted = await this.#subscribe(round, waiting);
          for (const portion of round.filter(each => !granted.includes(each))) {
            for (const topic of portion.topics) awaited.delete(topic);
          }
        },
        {
          take(topic, text) {
            // A chip that has never answered has no state.
            if (text === 'offline') awaited.delete(topic.replace(/\/availability$/, '/state'));
            return awaited.delete(topic);
          },
          done: () => !awaited.size,
          quietMillis: () => pace.quietMillis,
        },
      );
      // Waiting costs a round trip, and matters only where subscriptions are counted.
      const released = this.#link.unsubscribe(granted.map(portion => portion.filter));
      if (this.#limitKnown) await released;
      else released.catch(() => {});
    }
  }

  /**
   * @param {Portion[]} waiting the next one last
   * @param {number} maxMessages
   */
  #nextRound(waiting, maxMessages) {
    const round = waiting.splice(-1);
    let messages = round[0].topics.length;
    while (waiting.length && round.length < this.#filterLimit) {
      messages += waiting[waiting.length - 1].topics.length;
      if (messages > maxMessages) break;
      round.push(...waiting.splice(-1));
    }
    return round;
  }

  /**
   * Puts back what was refused for being too many.
   * @param {Portion[]} round
   * @param {Portion[]} waiting
   */
  async #subscribe(round, waiting) {
    const codes = await this.#link.subscribe(
      round.map(portion => portion.filter),
      true,
    );
    const granted = round.filter((_, i) => codes[i] < MqttLink.FIRST_REFUSAL);
    const excess = round.filter(
      (_, i) => codes[i] >= MqttLink.FIRST_REFUSAL && codes[i] !== RetainedReader.#NOT_AUTHORIZED,
    );
    if (excess.length && round.length > 1) {
      this.#limitKnown = true;
      this.#filterLimit = granted.length || Math.floor(round.length / 2);
      waiting.push(...excess.reverse());
    } else if (!this.#limitKnown && round.length === this.#filterLimit) {
      this.#filterLimit = RetainedReader.#MOST_FILTERS;
    }
    return granted;
  }
}
