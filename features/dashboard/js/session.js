'use strict';

/** The gateways' topics over one link: it feeds a fleet, and sends commands and collects their replies. */
class Session {
  /** A command that has not reached its gateway by then expires at the broker. */
  static #PATIENCE_SECONDS = 10;
  /** Brokers drop what overflows a client's queue (1,000 on Mosquitto), so retained states are asked for in lots. */
  static #LOT_MESSAGES = 250;
  static #LOT_FILTERS = 8;

  fleet = new Fleet();
  /** Why the fleet is not being followed in full; empty if it is. */
  problem = '';
  #listener;
  #link;
  #replyTopic;
  /** @type {Map<string, (reply: Fields) => void>} */
  #requests = new Map();
  #lastRequest = 0;
  /** @type {Set<string>} */
  #followed = new Set();
  /** @type {{filter: string, messages: number}[]} */
  #wanted = [];
  #subscribing = false;

  /**
   * @param {{broker: string, root: string, username: string, password: string}} settings
   * @param {{changed(): void, refused(reason: string): void}} listener
   */
  constructor(settings, listener) {
    const clientId = `dashboard-${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}`;
    this.broker = settings.broker;
    this.root = settings.root;
    this.#listener = listener;
    this.#replyTopic = `${this.root}/replies/${clientId}`;
    this.#link = new Link(
      { ...settings, clientId },
      {
        up: () => this.#up(),
        down: reason => this.#down(`No connection to ${this.broker}: ${reason}. Trying again.`),
        refused: reason => {
          this.#down(reason);
          listener.refused(reason);
        },
        message: (topic, text) => this.#message(topic, text),
      },
    );
    this.#link.open();
  }

  get connected() {
    return this.#link.up;
  }

  close() {
    this.#link.close();
  }

  /**
   * Plans are followed only for the displays that someone opens. Asking again costs nothing.
   * @param {Display} display
   */
  followPlan({ key, gateway, name }) {
    if (!this.connected || this.#followed.has(key)) return;
    this.#followed.add(key);
    this.#wanted.unshift({ filter: `${this.root}/${gateway.id}/display/${name}/plan`, messages: 1 });
    this.#subscribe();
  }

  /**
   * Fails with the gateway's own words if it refuses.
   * @param {Display} display
   * @param {object} command
   */
  command(display, command) {
    return this.#askOne(`${display.gateway.id}/display/${display.name}/set`, command);
  }

  /**
   * @param {Display} display
   * @param {object} request
   */
  async simulate({ gateway, simulated }, request) {
    if (!simulated) throw new Error('This display is not simulated.');
    return this.#askOne(`${gateway.id}/sim/${simulated.bus}/set`, { ...request, at: simulated.at });
  }

  /**
   * Gives the replies, once as many as expected have come or time is up.
   * @param {string} group
   * @param {object} command
   * @param {number} expected
   */
  commandGroup(group, command, expected) {
    return this.#ask(`groups/${group}/set`, command, expected);
  }

  /**
   * @param {string} topic
   * @param {object} request
   */
  async #askOne(topic, request) {
    const [reply] = await this.#ask(topic, request, 1);
    if (!reply) throw new Error(`No answer within ${Session.#PATIENCE_SECONDS} seconds; the outcome is unknown.`);
    if (reply.refusal) throw new Error(`Refused: ${reply.refusal}`);
  }

  /**
   * @param {string} topic
   * @param {object} request
   * @param {number} expected
   */
  async #ask(topic, request, expected) {
    const id = `r${++this.#lastRequest}`;
    /** @type {Map<string, {from: string, refusal: string}>} */
    const replies = new Map();
    /** @type {Promise<void>} */
    const answered = new Promise(resolve => {
      setTimeout(resolve, Session.#PATIENCE_SECONDS * 1000);
      this.#requests.set(id, reply => {
        const from = `${Take.text(reply.gateway)}/${Take.text(reply.display)}`;
        replies.set(from, {
          from,
          refusal: reply.ok === true ? '' : Take.text(Take.fields(reply.error).message) || 'no reason given',
        });
        if (replies.size >= expected) resolve();
      });
    });
    try {
      await this.#link.publish({
        topic: `${this.root}/${topic}`,
        text: JSON.stringify({ id, ...request }),
        responseTopic: this.#replyTopic,
        expirySeconds: Session.#PATIENCE_SECONDS,
      });
      await answered;
      return [...replies.values()];
    } finally {
      this.#requests.delete(id);
    }
  }

  #up() {
    this.problem = '';
    this.#followed.clear();
    this.#wanted = [this.#replyTopic, ...['events', 'status', 'info'].map(leaf => `${this.root}/+/${leaf}`)].map(
      filter => ({ filter, messages: Session.#LOT_MESSAGES }),
    );
    this.#subscribe();
    this.#listener.changed();
  }

  /** @param {string} problem */
  #down(problem) {
    this.problem = problem;
    this.fleet.lost();
    this.#listener.changed();
  }

  /**
   * @param {string} topic
   * @param {string} text
   */
  #message(topic, text) {
    if (topic === this.#replyTopic) {
      const reply = Take.json(text);
      this.#requests.get(Take.text(reply.id))?.(reply);
      return;
    }
    const levels = topic.slice(this.root.length + 1).split('/');
    this.fleet.take(levels, text);
    if (levels[1] === 'info') this.#follow(this.fleet.gateways.get(levels[0]));
    this.#listener.changed();
  }

  /** @param {Gateway | undefined} gateway */
  #follow(gateway) {
    if (!gateway || this.#followed.has(gateway.id)) return;
    this.#followed.add(gateway.id);
    for (const leaf of ['availability', 'state']) {
      this.#wanted.push({ filter: `${this.root}/${gateway.id}/display/+/${leaf}`, messages: gateway.displays.size });
    }
    this.#subscribe();
  }

  async #subscribe() {
    if (this.#subscribing) return;
    this.#subscribing = true;
    while (this.#wanted.length && this.connected) {
      const filters = this.#nextLot();
      await this.#link.subscribe(filters).catch(problem => {
        if (this.connected) this.problem = `Cannot follow ${filters.join(', ')}. ${problem.message}`;
        this.#listener.changed();
      });
    }
    this.#subscribing = false;
  }

  #nextLot() {
    const filters = [];
    let messages = 0;
    do {
      messages += this.#wanted[0].messages;
      filters.push(this.#wanted[0].filter);
      this.#wanted.shift();
    } while (filters.length < Session.#LOT_FILTERS && messages + this.#wanted[0]?.messages <= Session.#LOT_MESSAGES);
    return filters;
  }
}
