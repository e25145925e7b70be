'use strict';

/** Dims a group with one publish, and accounts for each member's reply. */
class Groups {
  static #REFUSALS_SHOWN = 5;

  /** @type {Session | null} */
  #session = null;
  #answer = new Answer(byId('group-answer'));
  /** @type {KeyedList<{key: string, size: number}>} */
  #options = new KeyedList(byId('group'), ({ key }) => {
    const node = new Option('', key);
    return { node, update: ({ size }) => setText(node, `${key} (${countOf(size, 'display')})`) };
  });

  constructor() {
    const slider = byId('group-brightness');
    const showLevel = () => setText(byId('group-level'), `${slider.value} %`);
    slider.addEventListener('input', showLevel);
    showLevel();
    byId('group-set').addEventListener('click', () =>
      this.#answer.follow(this.#send({ brightness: slider.valueAsNumber })),
    );
    onChoice(byId('group-controls'), 'state', state => this.#answer.follow(this.#send({ state })));
    onChoice(byId('group-controls'), 'action', action => this.#answer.follow(this.#send({ action })));
  }

  /** @param {Session} session */
  draw(session) {
    this.#session = session;
    /** @type {Map<string, number>} */
    const sizes = new Map();
    for (const group of session.fleet.displays.flatMap(display => display.groups)) {
      sizes.set(group, (sizes.get(group) ?? 0) + 1);
    }
    this.#options.show([...sizes].map(([key, size]) => ({ key, size })).sort((a, b) => byName(a.key, b.key)));
    byId('group-controls').disabled = !session.connected || !sizes.size;
  }

  /** @param {object} command */
  async #send(command) {
    if (!this.#session) throw new Error('Not connected; nothing was sent.');
    const group = byId('group').value;
    const members = this.#session.fleet.displays.filter(display => display.groups.includes(group));
    const reachable = members.filter(display => display.gateway.online).length;
    const replies = await this.#session.commandGroup(group, command, reachable);
    const refusals = replies.filter(reply => reply.refusal);
    const total = Math.max(members.length, replies.length);
    const lines = [
      `Done on ${replies.length - refusals.length} of ${countOf(total, 'display')}.`,
      total > replies.length && `No answer from ${total - replies.length}.`,
      ...refusals.slice(0, Groups.#REFUSALS_SHOWN).map(({ from, refusal }) => `${from} refused: ${refusal}`),
      refusals.length > Groups.#REFUSALS_SHOWN && `${refusals.length - Groups.#REFUSALS_SHOWN} more refused.`,
    ].filter(Boolean);
    if (lines.length > 1) throw new Error(lines.join('\n'));
    return lines[0];
  }
}
