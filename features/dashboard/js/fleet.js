'use strict';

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
  /** Whether older ones have had to make room. */
  eventsDropped = false;
  /**
   * The last message on each topic of a display. It may come before the info that names the display.
   * @type {Map<string, string>}
   */
  #latest = new Map();

  /** @type {Gateway[] | null} */
  #sortedGateways = null;
  /** @type {Display[] | null} */
  #sortedDisplays = null;

  /** Sorted only when one comes or goes, as sorting by name is the slowest step in drawing a large fleet. */
  get sortedGateways() {
    if (!this.#sortedGateways) {
      this.#sortedGateways = [...this.gateways.values()].sort((a, b) => byName(a.id, b.id));
      // The next sorting then has little to do.
      this.gateways = new Map(this.#sortedGateways.map(gateway => [gateway.id, gateway]));
    }
    return this.#sortedGateways;
  }

  /** By gateway and name. */
  get displays() {
    this.#sortedDisplays ??= this.sortedGateways.flatMap(gateway => gateway.sortedDisplays);
    return this.#sortedDisplays;
  }

  get faulty() {
    return this.displays.reduce((count, display) => count + (display.faults.length ? 1 : 0), 0);
  }

  /**
   * How many gateways run each version, the most common first. A version names only the latest update, so those whose
   * bundles are not its most common ones are counted apart.
   */
  get versions() {
    /** @type {[string, number][]} */
    const counts = [];
    for (const [version, alike] of groupsBy('version', this.gateways.values())) {
      const [, ...unusual] = groupsBy('bundles', alike).filter(([bundles]) => bundles);
      const others = unusual.reduce((sum, [, group]) => sum + group.length, 0);
      counts.push([version, alike.length - others]);
      if (others) counts.push([`${version} with other bundles`, others]);
    }
    return counts.sort((a, b) => b[1] - a[1]);
  }

  get unread() {
    return this.sortedGateways.filter(gateway => gateway.unread);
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

  /** @param {Fields} item of the hub's displays */
  takeHubDisplay(item) {
    const gateway = this.#gateway(Take.text(item.gateway));
    const name = Take.text(item.display);
    if (!gateway.displays.has(name)) this.#sortedDisplays = null;
    const display = gateway.display(name);
    const before = JSON.stringify([display.state, display.available, display.stale]);
    gateway.status = Fleet.#hubStatus(item);
    display.describe(Take.fields(item.info));
    if (item.state) display.takeState(Take.fields(item.state));
    display.available = item.availability !== 'offline';
    if (!display.revision || before !== JSON.stringify([display.state, display.available, display.stale]))
      display.changed();
    return display;
  }

  /** @param {Fields} item of the hub's gateways */
  takeHubGateway(item) {
    const gateway = this.#gateway(Take.text(item.gateway));
    gateway.status = Fleet.#hubStatus(item);
    gateway.describe(Take.fields(item.info));
    for (const display of gateway.displays.values()) display.changed();
    return gateway;
  }

  /** @param {Set<Gateway | Display>} kept */
  keepOnly(kept) {
    for (const display of this.displays) if (!kept.has(display)) display.gateway.displays.delete(display.name);
    for (const gateway of this.sortedGateways) if (!kept.has(gateway)) this.gateways.delete(gateway.id);
    [this.#sortedGateways, this.#sortedDisplays] = [null, null];
  }

  /** The connection is gone: everything is stale until it is heard again. */
  lost() {
    this.#latest.clear();
    for (const gateway of this.gateways.values()) [gateway.status, gateway.described] = ['', false];
    for (const display of this.displays) {
      display.fresh = false;
      display.changed();
    }
  }

  /** @param {Fields} item */
  static #hubStatus({ status }) {
    return status === 'unknown' ? '' : Take.text(status);
  }

  /** @param {string} id */
  #gateway(id) {
    const known = this.gateways.get(id);
    if (known) return known;
    const gateway = new Gateway(id);
    this.gateways.set(id, gateway);
    this.#sortedGateways = null;
    return gateway;
  }

  /**
   * @param {string} id
   * @param {string} kind
   * @param {string} text
   */
  #takeGateway(id, kind, text) {
    const gateway = this.#gateway(id);
    if (kind === 'status') {
      gateway.status = text && (text === 'online' ? 'online' : 'offline');
      gateway.statusAt = performance.now();
    } else {
      const info = Take.json(text);
      gateway.describe(info);
      gateway.listDisplays(info);
      this.#sortedDisplays = null;
    }
    for (const display of gateway.displays.values()) this.#refresh(display);
    if (!text && !gateway.status && !gateway.displays.size) {
      this.gateways.delete(id);
      this.#sortedGateways = null;
    }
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
    const gateway = this.gateways.get(id);
    if (gateway?.unnamedCount && Take.isName(name) && gateway.displays.has(name) !== Boolean(text) && leaf !== 'plan') {
      if (text) gateway.display(name);
      else gateway.displays.delete(name);
      this.#sortedDisplays = null;
    }
    const display = gateway?.displays.get(name);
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
    const taken = Fleet.event(gateway, event);
    if (this.events.some(known => known.key === taken.key)) return;
    this.events.unshift(taken);
    if (this.events.splice(Fleet.#EVENTS_KEPT).length) this.eventsDropped = true;
  }

  /**
   * @param {string} gateway
   * @param {Fields} event
   * @returns {FleetEvent}
   */
  static event(gateway, event) {
    return {
      key: `${gateway}/${Take.text(event.journal)}/${Take.number(event.seq)}`,
      gateway,
      display: Take.text(event.display),
      source: Take.text(event.source),
      time: new Date(Take.text(event.time)),
      type: Take.text(event.type),
      cleared: event.state === 'cleared',
      severity: Take.text(event.severity),
      channel: Take.channels([event.channel])[0],
      count: Take.number(event.count),
      detail: Take.text(event.detail),
    };
  }
}

/**
 * The largest group comes first.
 * @param {'version' | 'bundles'} field
 * @param {Iterable<Gateway>} gateways
 */
function groupsBy(field, gateways) {
  /** @type {Map<string, Gateway[]>} */
  const groups = new Map();
  for (const gateway of gateways) {
    const group = groups.get(gateway[field]);
    if (group) group.push(gateway);
    else groups.set(gateway[field], [gateway]);
  }
  return [...groups].sort((a, b) => b[1].length - a[1].length);
}
