'use strict';

/** Dims a group with one publish, and accounts for each member's reply. */
class Groups {
  static #REFUSALS_SHOWN = 5;

  #session = null;
  #answer = new Answer(byId('group-answer'));
  #options = new KeyedList(byId('group'), ({ key }) => {
    const node = new Option('', key);
    return { node, update: ({ size }) => setText(node, `${key} (${countOf(size, 'display')})`) };
  });

  constructor() {
    const slider = byId('group-brightness');
    const showLevel = () => setText(byId('group-level'), `${slider.value} %`);
    slider.addEventListener('input', showLevel);
    showLevel();
    byId('group-set').addEventListener('click', () => this.#answer.follow(this.#send({ brightness: slider.valueAsNumber })));
    byId('group-controls').addEventListener('click', ({ target }) => {
      if (target.dataset.state) this.#answer.follow(this.#send({ state: target.dataset.state }));
    });
  }

  draw(session) {
    this.#session = session;
    const sizes = new Map();
    session.fleet.displays.flatMap(display => display.groups).forEach(group => sizes.set(group, (sizes.get(group) ?? 0) + 1));
    this.#options.show([...sizes].map(([key, size]) => ({ key, size })).sort((a, b) => byName(a.key, b.key)));
    byId('group-controls').disabled = !session.connected || !sizes.size;
  }

  async #send(command) {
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
