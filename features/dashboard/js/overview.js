'use strict';

/** The totals, the list of gateways and the grid of displays: faults first, narrowed by the search. */
class Overview {
  #listener;
  #search = byId('search');
  /** @type {KeyedList<Display>} */
  #displays = new KeyedList(byId('displays'), () => this.#card());
  /** @type {KeyedList<Gateway>} */
  #gateways = new KeyedList(byId('gateways'), gateway => this.#gatewayRow(gateway.id));
  #arrowKeys = [new ArrowKeys(byId('displays')), new ArrowKeys(byId('gateways'))];
  /** @type {string | null} */
  #onlyGateway = null;
  /** @type {Display | null} */
  #selected = null;

  /** @param {{changed(): void, drawNow(): void, open(display: Display): void}} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#search.addEventListener('input', () => listener.changed());
    this.#search.addEventListener('keydown', event => {
      if (event.key !== 'Enter') return;
      listener.drawNow();
      byId('displays').querySelector('button')?.click();
    });
    document.addEventListener('keydown', event => {
      if (event.key !== '/' || document.activeElement?.closest('dialog, #search')) return;
      event.preventDefault();
      this.#search.focus();
    });
  }

  /** @param {Display} display */
  focus(display) {
    (this.#displays.row(display.key)?.node.querySelector('button') ?? this.#search).focus();
  }

  /**
   * @param {Session} session
   * @param {Display | null} selected
   */
  draw(session, selected) {
    const { gateways, displays } = session.fleet;
    this.#selected = selected;
    if (this.#onlyGateway && !gateways.has(this.#onlyGateway)) this.#onlyGateway = null;
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = displays.filter(display => Overview.#matches(display, words));
    const shown = found.filter(({ gateway }) => (this.#onlyGateway ?? gateway.id) === gateway.id);
    const withFinds = new Set(found.map(display => display.gateway));
    this.#displays.show(Overview.#urgentFirst(shown));
    this.#gateways.show(
      Overview.#urgentFirst(
        [...gateways.values()].filter(
          gateway =>
            withFinds.has(gateway) ||
            gateway.id === this.#onlyGateway ||
            words.every(word => gateway.id.toLowerCase().includes(word)),
        ),
      ),
    );
    for (const keys of this.#arrowKeys) keys.refresh();

    setText(byId('shown'), shown.length < displays.length ? `${shown.length} of ${displays.length}` : '');
    const none = session.connected ? `No gateway has announced a display under ${session.root}/.` : '';
    setText(byId('nothing'), shown.length ? '' : displays.length ? 'No display matches.' : none);
    Overview.#drawTotals([...gateways.values()], displays);
  }

  /**
   * @param {Display} display
   * @param {string[]} words
   */
  static #matches(display, words) {
    if (!words.length) return true;
    const text = [display.key, display.chip, ...display.groups, ...display.faults, display.condition, display.rank]
      .concat(display.control, display.state?.control ?? '')
      .join(' ')
      .toLowerCase();
    return words.every(word => text.includes(word));
  }

  /**
   * @template {Display | Gateway} Item
   * @param {Item[]} items
   */
  static #urgentFirst(items) {
    return items
      .map(item => ({ item, rank: RANKS.indexOf(item.rank) }))
      .sort((a, b) => a.rank - b.rank || byName(a.item.key, b.item.key))
      .map(({ item }) => item);
  }

  /**
   * @param {Gateway[]} gateways
   * @param {Display[]} displays
   */
  static #drawTotals(gateways, displays) {
    const faulty = displays.filter(display => display.faults.length).length;
    const offline = gateways.filter(gateway => gateway.status === 'offline').length;
    byId('totals').replaceChildren(
      element('span', '', countOf(gateways.length, 'gateway')),
      offline ? element('span', 'alarm', `${offline} offline`) : '',
      element('span', '', countOf(displays.length, 'display')),
      faulty ? element('span', 'alarm', `${faulty} with faults`) : '',
    );
    document.title = `${faulty + offline ? `(${faulty + offline}) ` : ''}Backlight fleet`;
  }

  #card() {
    const parts = ['name', 'level', 'panel', 'where muted', 'control muted', 'condition'].map(part =>
      element('span', part),
    );
    const [name, level, panel, where, control, condition] = parts;
    const button = Object.assign(element('button', 'card', ...parts), { tabIndex: -1 });
    /** @type {{display: Display, revision: number, selected: boolean} | undefined} */
    let drawn;
    button.addEventListener('click', () => drawn && this.#listener.open(drawn.display));
    /** @param {Display} display */
    const update = display => {
      const selected = display === this.#selected;
      if (drawn?.display === display && drawn.revision === display.revision && drawn.selected === selected) return;
      drawn = { display, revision: display.revision, selected };
      button.dataset.key = display.key;
      button.className = `card ${display.rank}`;
      button.classList.toggle('old', display.stale);
      button.ariaCurrent = String(selected);
      setText(name, display.name);
      setText(level, !display.state || !display.available ? '?' : display.state.on ? `${display.level} %` : 'Off');
      setText(where, `${display.gateway.id} · ${display.chip}`);
      setText(control, display.automated ? display.control : '');
      setText(condition, display.condition || 'No faults');
      drawStrings(panel, display, () => element('i'));
    };
    return { node: element('li', '', button), update };
  }

  /** @param {string} id */
  #gatewayRow(id) {
    const [summary, errors] = [element('span', 'condition'), element('p', 'errors')];
    const button = Object.assign(element('button', '', element('span', 'name', id), summary), { tabIndex: -1 });
    button.addEventListener('click', () => {
      this.#onlyGateway = this.#onlyGateway === id ? null : id;
      this.#listener.changed();
    });
    /** @param {Gateway} gateway */
    const update = gateway => {
      button.className = gateway.rank;
      button.title = `Version ${gateway.version || 'unknown'}. Press to show only its displays.`;
      button.ariaPressed = String(this.#onlyGateway === id);
      setText(
        summary,
        [
          !gateway.online && (gateway.status ? 'Offline' : 'Stale'),
          countOf(gateway.displays.size, 'display'),
          gateway.faulty && `${gateway.faulty} faulty`,
        ]
          .filter(Boolean)
          .join(' · '),
      );
      setText(errors, gateway.errors.join('\n'));
    };
    return { node: element('li', '', button, errors), update };
  }
}
