'use strict';

class Gateway {
  /** "online" or "offline"; empty until the present connection has brought it. */
  status = '';
  version = '';
  /** @type {string[]} */
  errors = [];
  /** @type {Map<string, Display>} */
  displays = new Map();

  /** @param {string} id */
  constructor(id) {
    this.id = id;
    this.key = id;
  }

  get online() {
    return this.status === 'online';
  }

  /** Why what is known of it may be out of date; empty if it is not. */
  get staleness() {
    if (this.online) return '';
    return this.status ? 'gateway offline' : 'no word from the broker';
  }

  get faulty() {
    return [...this.displays.values()].filter(display => display.faults.length).length;
  }

  get rank() {
    if (this.status === 'offline' || this.faulty) return 'fault';
    if (!this.online) return 'stale';
    return this.errors.length ? 'warning' : 'ok';
  }

  /** @param {Fields} info */
  describe(info) {
    this.version = Take.text(info.version);
    this.errors = Take.objects(info.errors).map(({ file, key, message }) =>
      [file, key, message].map(Take.text).filter(Boolean).join(': '),
    );
    const known = this.displays;
    this.displays = new Map();
    for (const entry of Take.objects(info.displays)) {
      const name = Take.text(entry.name);
      if (!Take.isName(name)) continue;
      const display = known.get(name) ?? new Display(this, name);
      display.describe(entry);
      this.displays.set(name, display);
    }
  }
}

/** What is known of the fleet. It has no part in the network or the page. */
class Fleet {
  static #EVENTS_KEPT = 200;

  /** @type {Map<string, Gateway>} */
  gateways = new Map();
  /**
   * The newest first.
   * @type {FleetEvent[]}
   */
  events = [];
  /**
   * The last message on each topic of a display. It may come before the info that names the display.
   * @type {Map<string, string>}
   */
  #latest = new Map();

  get displays() {
    return [...this.gateways.values()].flatMap(gateway => [...gateway.displays.values()]);
  }

  /**
   * Takes a message, given the levels of its topic below the root.
   * @param {string[]} levels
   * @param {string} text
   */
  take([id, kind, name, leaf], text) {
    if (!Take.isName(id)) return;
    if (kind === 'events') this.#takeEvent(id, Take.json(text));
    else if (kind === 'display') this.#takeDisplay(id, name, leaf, text);
    else this.#takeGateway(id, kind, text);
  }

  /** The connection is gone: everything is stale until it is heard again. */
  lost() {
    this.#latest.clear();
    for (const gateway of this.gateways.values()) gateway.status = '';
    for (const display of this.displays) {
      display.fresh = false;
      display.changed();
    }
  }

  /**
   * @param {string} id
   * @param {string} kind
   * @param {string} text
   */
  #takeGateway(id, kind, text) {
    const gateway = this.gateways.get(id) ?? new Gateway(id);
    if (kind === 'status') gateway.status = text && (text === 'online' ? 'online' : 'offline');
    else gateway.describe(Take.json(text));
    for (const display of gateway.displays.values()) this.#refresh(display);
    if (text || gateway.status || gateway.displays.size) this.gateways.set(id, gateway);
    else this.gateways.delete(id);
  }

  /**
   * @param {string} id
   * @param {string} name
   * @param {string} leaf
   * @param {string} text
   */
  #takeDisplay(id, name, leaf, text) {
    const topic = `${id}/${name}/${leaf}`;
    if (text) this.#latest.set(topic, text);
    else this.#latest.delete(topic);
    const display = this.gateways.get(id)?.displays.get(name);
    if (display) this.#refresh(display);
  }

  /** @param {Display} display */
  #refresh(display) {
    const [state, availability] = ['state', 'availability'].map(leaf => this.#latest.get(`${display.key}/${leaf}`));
    if (state) display.takeState(Take.json(state));
    const plan = this.#latest.get(`${display.key}/plan`);
    display.plan = plan ? takePlan(Take.json(plan)) : null;
    if (availability) display.available = availability === 'online';
    display.changed();
  }

  /**
   * @param {string} gateway
   * @param {Fields} event
   */
  #takeEvent(gateway, event) {
    if (!Number.isInteger(event.seq)) return;
    const key = `${gateway}/${Take.text(event.journal)}/${event.seq}`;
    if (this.events.some(known => known.key === key)) return;
    this.events.unshift({
      key,
      gateway,
      display: Take.text(event.display),
      time: new Date(Take.text(event.time)),
      type: Take.text(event.type),
      cleared: event.state === 'cleared',
      severity: Take.text(event.severity),
      channel: Take.channels([event.channel])[0],
      count: Take.number(event.count),
      detail: Take.text(event.detail),
    });
    this.events.length = Math.min(this.events.length, Fleet.#EVENTS_KEPT);
  }
}
