'use strict';

/** Dims a group with one publish, and accounts for each member's reply. */
class Groups {
  static #REFUSALS_SHOWN = 5;

  /** @type {FleetSource | null} */
  #source = null;
  /** @type {BrokerSource | null} */
  #broker = null;
  #answer = new Answer(byId('group-answer'));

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

  /**
   * @param {FleetSource} source
   * @param {BrokerSource | null} broker
   */
  draw(source, broker) {
    [this.#source, this.#broker] = [source, broker];
    const { displays } = source.fleet;
    /** @type {Map<string, number>} */
    const sizes = new Map();
    for (const { groups } of displays) for (const group of groups) sizes.set(group, (sizes.get(group) ?? 0) + 1);
    // It is offered even where no member is known.
    sizes.set('all', displays.length);
    preact.render(
      [...sizes]
        .sort(([a], [b]) => byName(a, b))
        .map(
          ([group, size]) =>
            html`<option key=${group} value=${group}>${`${group} (${countOf(size, 'display')})`}</option>`,
        ),
      byId('group'),
    );
    byId('group-controls').disabled = !broker?.connected;
  }

  /** @param {object} command */
  async #send(command) {
    if (!this.#source || !this.#broker) throw new Error('Not connected; nothing was sent.');
    const group = byId('group').value;
    const { fleet, completeness } = this.#source;
    const members = fleet.displays.filter(display => group === 'all' || display.groups.includes(group));
    const reachable = members.filter(display => display.gateway.online).map(display => display.key);
    const perhapsMore =
      completeness.coverage !== 'complete' || fleet.sortedGateways.some(gateway => gateway.mayHideMembersOf(group));
    const replies = await this.#broker.commands.commandGroup(group, command, reachable, perhapsMore);
    const refusals = replies.filter(reply => reply.refusal);
    const answered = new Set(replies.map(reply => reply.from));
    const silent = members.filter(display => !answered.has(display.key)).length;
    const lines = [
      `Done on ${replies.length - refusals.length} of ${countOf(replies.length + silent, 'display')}.`,
      silent > 0 && `No answer from ${silent}.`,
      ...refusals.slice(0, Groups.#REFUSALS_SHOWN).map(({ from, refusal }) => `${from} refused: ${refusal}`),
      refusals.length > Groups.#REFUSALS_SHOWN && `${refusals.length - Groups.#REFUSALS_SHOWN} more refused.`,
    ].filter(Boolean);
    const text = [...lines, ...(perhapsMore ? ['The group may have other members.'] : [])].join('\n');
    if (lines.length > 1 || !replies.length) throw new Error(text);
    return text;
  }
}
