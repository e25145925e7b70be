'use strict';

/** The list of gateways and the grid of displays: faults first, narrowed by the search. */
class Overview {
  static #CARD_PIXELS = 166;
  static #GATEWAY_PIXELS = 54;
  static #ERRORS_PIXELS = 72;

  #listener;
  #search = byId('search');
  /** @type {WindowedList<Display>} */
  #displays = new WindowedList(byId('displays'), {
    heightPixels: () => Overview.#CARD_PIXELS,
    draw: (display, tabIndex) => this.#card(display, tabIndex),
  });
  /** @type {WindowedList<Gateway>} */
  #gateways = new WindowedList(byId('gateways'), {
    heightPixels: gateway => Overview.#GATEWAY_PIXELS + (gateway.errors.length ? Overview.#ERRORS_PIXELS : 0),
    draw: (gateway, tabIndex) => this.#gatewayRow(gateway, tabIndex),
  });
  /** @type {string | null} */
  #onlyGateway = null;
  /** @type {Display | null} */
  #selected = null;

  /** @param {{changed(): void, drawNow(): void, open(display: Display): void}} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#search.addEventListener('input', () => {
      byId('displays').scrollTop = 0;
      listener.changed();
    });
    this.#search.addEventListener('keydown', event => {
      if (event.key !== 'Enter') return;
      listener.drawNow();
      const { first } = this.#displays;
      if (first) listener.open(first);
    });
    document.addEventListener('keydown', event => {
      if (event.key !== '/' || document.activeElement?.closest('dialog, #search, #event-filters')) return;
      event.preventDefault();
      this.#search.focus();
    });
  }

  /** @param {Display} display */
  focus(display) {
    if (!this.#displays.focus(display.key)) this.#search.focus();
  }

  /**
   * @param {FleetSource} source
   * @param {Display | null} selected
   */
  draw(source, selected) {
    const { gateways, sortedGateways, displays } = source.fleet;
    this.#selected = selected;
    if (this.#onlyGateway && !gateways.has(this.#onlyGateway)) this.#onlyGateway = null;
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = displays.filter(display => words.every(word => display.searchText.includes(word)));
    const shown = found.filter(({ gateway }) => (this.#onlyGateway ?? gateway.id) === gateway.id);
    const withFinds = new Set(words.length ? found.map(display => display.gateway) : []);
    this.#displays.show(Overview.#urgentFirst(shown));
    this.#gateways.show(
      Overview.#urgentFirst(
        sortedGateways.filter(
          gateway =>
            withFinds.has(gateway) ||
            gateway.id === this.#onlyGateway ||
            words.every(word => gateway.id.toLowerCase().includes(word)),
        ),
      ),
    );

    setText(byId('versions'), Overview.#spread(source.fleet.versions));
    setText(byId('shown'), shown.length < displays.length ? `${shown.length} of ${displays.length}` : '');
    const settled = source.connected && source.completeness.coverage !== 'reading';
    const none = settled ? `No gateway has announced a display under ${source.root}/.` : '';
    setText(byId('nothing'), shown.length ? '' : displays.length ? 'No display matches.' : none);
  }

  /** @param {[string, number][]} versions */
  static #spread(versions) {
    const named = versions.slice(0, 4).map(([version, count]) => `${count} on ${version || 'an unknown version'}`);
    const others = versions.slice(4).reduce((sum, [, count]) => sum + count, 0);
    return [...named, ...(others ? [`${others} on others`] : [])].join(' · ');
  }

  /**
   * Keeps the order within each rank.
   * @template {Display | Gateway} Item
   * @param {Item[]} items
   */
  static #urgentFirst(items) {
    /** @type {Item[][]} */
    const byRank = RANKS.map(() => []);
    for (const item of items) byRank[RANKS.indexOf(item.rank)].push(item);
    return byRank.reduce((all, some) => all.concat(some));
  }

  /**
   * @param {Display} display
   * @param {number} tabIndex
   */
  #card(display, tabIndex) {
    const { key, name, gateway, chip, state, condition } = display;
    const level = !state || !display.available ? '?' : state.on ? `${display.level} %` : 'Off';
    const control = display.automated ? display.control : '';
    return html`
      <button class=${`card ${display.rank}${display.stale ? ' old' : ''}`} data-key=${key} tabindex=${tabIndex}
              aria-current=${display === this.#selected} title=${[key, control, condition].filter(Boolean).join('\n')}
              onClick=${() => this.#listener.open(display)}>
        <span class="name">${name}</span>
        <span class="level">${level}</span>
        <span class="panel" style=${{ '--glow': display.glow }}>
          ${display.channels.map(channel => html`<i class=${`string ${display.string(channel)}`} />`)}
        </span>
        <span class="where muted">${gateway.id} · ${chip}</span>
        ${control && html`<span class="control muted">${control}</span>`}
        <span class="condition">${condition || 'No faults'}</span>
      </button>`;
  }

  /**
   * @param {Gateway} gateway
   * @param {number} tabIndex
   */
  #gatewayRow(gateway, tabIndex) {
    const { id, faulty, errors } = gateway;
    const summary = [
      !gateway.online && (gateway.status ? faultWords(gateway.status) : 'Stale'),
      gateway.described ? countOf(gateway.displays.size, 'display') : 'displays unknown',
      faulty && `${faulty} faulty`,
    ];
    const choose = () => {
      this.#onlyGateway = this.#onlyGateway === id ? null : id;
      this.#listener.changed();
    };
    return html`
      <button class=${gateway.rank} data-key=${id} tabindex=${tabIndex} aria-pressed=${this.#onlyGateway === id}
              title=${`${id}, version ${gateway.version || 'unknown'}. Press to show only its displays.`} onClick=${choose}>
        <span class="name">${id}</span>
        <span class="condition">${summary.filter(Boolean).join(' · ')}</span>
      </button>
      ${errors.length > 0 && html`<p class="errors">${errors.join('\n')}</p>`}`;
  }
}
