'use strict';

/** Sends commands through the broker, and collects their replies. */
class Commands {
  /** A command that has not reached its gateway by then expires at the broker. */
  static #PATIENCE_SECONDS = 10;
  /** Where there may be members that are not known, replies are taken until they pause for this long. */
  static #QUIET_MILLIS = 1000;

  #link;
  #root;
  #replyTopic;
  #showOutcome;
  /** @type {Map<string, (reply: Fields) => void>} */
  #requests = new Map();
  #lastRequest = 0;

  /**
   * @param {MqttLink} link
   * @param {string} root
   * @param {string} replyTopic
   * @param {() => Promise<unknown>} showOutcome brings the fleet up to date with a command that was answered
   */
  constructor(link, root, replyTopic, showOutcome) {
    this.#link = link;
    this.#root = root;
    this.#replyTopic = replyTopic;
    this.#showOutcome = showOutcome;
  }

  /** @param {Fields} reply */
  replied(reply) {
    this.#requests.get(Take.text(reply.id))?.(reply);
  }

  /**
   * Fails with the gateway's own words if it refuses.
   * @param {Display} display
   * @param {object} command
   */
  async command(display, command) {
    await this.#askOne(`${display.gateway.id}/display/${display.name}/set`, command);
  }

  /**
   * Gives the chip's condition afterwards. An empty request only looks.
   * @param {Display} display
   * @param {object} request
   */
  async simulate({ gateway, simulated }, request) {
    if (!simulated) throw new Error('This display is not simulated.');
    const reply = await this.#askOne(`${gateway.id}/sim/${simulated.bus}/set`, { ...request, at: simulated.at });
    return Take.fields(reply.sim);
  }

  /**
   * Gives the replies, once all that are awaited have come or time is up.
   * @param {string} group
   * @param {object} command
   * @param {string[]} awaited the keys of displays
   * @param {boolean} perhapsMore
   */
  commandGroup(group, command, awaited, perhapsMore) {
    return this.#ask(`groups/${group}/set`, command, new Set(awaited), perhapsMore);
  }

  /**
   * @param {string} topic
   * @param {object} request
   */
  async #askOne(topic, request) {
    const [reply] = await this.#ask(topic, request, new Set(), false);
    if (!reply) throw new Error(`No answer within ${Commands.#PATIENCE_SECONDS} seconds; the outcome is unknown.`);
    if (reply.refusal) throw new Error(`Refused: ${reply.refusal}`);
    await this.#showOutcome();
    return reply.fields;
  }

  /**
   * @param {string} topic
   * @param {object} request
   * @param {Set<string>} awaited whose replies must come; with none, the first will do
   * @param {boolean} perhapsMore
   */
  async #ask(topic, request, awaited, perhapsMore) {
    const id = `r${++this.#lastRequest}`;
    /** @type {Map<string, {from: string, refusal: string, fields: Fields}>} */
    const replies = new Map();
    /** @type {Promise<void>} */
    const answered = new Promise(resolve => {
      let timer = setTimeout(resolve, Commands.#PATIENCE_SECONDS * 1000);
      this.#requests.set(id, reply => {
        const from = `${Take.text(reply.gateway)}/${Take.text(reply.display)}`;
        replies.set(from, {
          from,
          refusal: reply.ok === true ? '' : Take.text(Take.fields(reply.error).message) || 'no reason given',
          fields: reply,
        });
        awaited.delete(from);
        clearTimeout(timer);
        if (awaited.size) timer = setTimeout(resolve, Commands.#PATIENCE_SECONDS * 1000);
        else if (perhapsMore) timer = setTimeout(resolve, Commands.#QUIET_MILLIS);
        else resolve();
      });
    });
    try {
      await this.#link.publish({
        topic: `${this.#root}/${topic}`,
        text: JSON.stringify({ id, ...request }),
        responseTopic: this.#replyTopic,
        expirySeconds: Commands.#PATIENCE_SECONDS,
      });
      await answered;
      return [...replies.values()];
    } finally {
      this.#requests.delete(id);
    }
  }
}
