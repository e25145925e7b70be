'use strict';

/** Anyone whom the broker lets in can publish anything, so every field is taken only if it has the right type. */
const Take = {
  text: value => (typeof value === 'string' ? value : ''),
  list: value => (Array.isArray(value) ? value : []),
  texts: value => Take.list(value).filter(item => typeof item === 'string'),
  objects: value => Take.list(value).filter(item => item instanceof Object),
  channels: value => [...new Set(Take.list(value))].filter(item => Number.isInteger(item) && item >= 0 && item < 32),
  /** Whether the text can stand as one level of a topic. */
  isName: text => /^[^/+#\p{Cc}]{1,256}$/u.test(text),

  json(text) {
    try {
      const value = JSON.parse(text);
      return value instanceof Object ? value : {};
    } catch {
      return {};
    }
  },
};

/** A fault type as words: "channel-failed" becomes "Channel failed". */
const faultWords = type => type.charAt(0).toUpperCase() + type.slice(1).replaceAll('-', ' ');

/** The conditions of a display or gateway, the most urgent first. */
const RANKS = ['fault', 'stale', 'warning', 'ok'];

class Display {
  static HISTORY_MILLIS = 5 * 60_000;
  static #HISTORY_POINTS = 600;

  state = null;
  available = true;
  /** Whether its state has come over the present connection. */
  fresh = false;
  /** Points of {at, level, fault}, each holding until the next. The level is null while it is not known. */
  history = [];
  /** Rises with each change, so that a view can skip what it has drawn. */
  revision = 0;

  constructor(gateway, name) {
    this.gateway = gateway;
    this.name = name;
    this.key = `${gateway.id}/${name}`;
  }

  describe(info) {
    this.chip = Take.text(info.chip);
    this.bus = Take.text(info.bus);
    this.groups = Take.texts(info.groups).filter(Take.isName);
    this.channels = Take.channels(info.channels);
    this.abilities = Take.texts(info.abilities);
    const bus = Take.text(info.simulated?.bus);
    this.simulated = Take.isName(bus) ? { bus, at: Take.text(info.simulated.at) || undefined } : null;
  }

  takeState(state) {
    this.fresh = true;
    this.state = !Number.isFinite(state.brightness) ? null : {
      on: state.state === 'ON',
      brightness: Math.min(100, Math.max(0, state.brightness)),
      channels: Take.channels(state.channels),
      failed: Take.channels(state.failedChannels),
      faults: Take.texts(state.faults),
      milliamps: Number.isFinite(state.currentMa) ? state.currentMa : null,
      derated: state.derated === true,
    };
  }

  get stale() {
    return !this.gateway.online || !this.fresh;
  }

  get faults() {
    const faults = this.state?.faults ?? [];
    return this.available || faults.length ? faults : ['unavailable'];
  }

  get level() {
    return this.state?.on ? this.state.brightness : 0;
  }

  get rank() {
    if (this.faults.length) return 'fault';
    if (this.stale) return 'stale';
    return this.state?.derated ? 'warning' : 'ok';
  }

  /** What is wrong, in words; empty if nothing is. */
  get condition() {
    const failed = this.state?.failed ?? [];
    const strings = `${failed.length > 1 ? 'Strings' : 'String'} ${failed.join(', ')} failed`;
    const words = this.faults.map(type => (type === 'channel-failed' && failed.length ? strings : faultWords(type)));
    if (this.state?.derated) words.push('May be derated');
    if (this.stale) words.push(`Stale: ${this.gateway.staleness || 'no state yet'}`);
    return words.join(' · ');
  }

  /** "lit", "off" or "failed". */
  string(channel) {
    if (this.state?.failed.includes(channel)) return 'failed';
    return this.available && this.level > 0 && this.state.channels.includes(channel) ? 'lit' : 'off';
  }

  changed() {
    this.revision++;
    const known = !this.stale && this.available && this.state;
    const point = { at: performance.now(), level: known ? this.level : null, fault: this.faults.length > 0 };
    const last = this.history.at(-1);
    if (last?.level !== point.level || last.fault !== point.fault) this.history.push(point);
    while (this.history.length > Display.#HISTORY_POINTS || this.history[1]?.at < point.at - Display.HISTORY_MILLIS) {
      this.history.shift();
    }
  }
}

class Gateway {
  /** "online" or "offline"; empty until the present connection has brought it. */
  status = '';
  version = '';
  errors = [];
  displays = new Map();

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

  describe(info) {
    this.version = Take.text(info.version);
    this.errors = Take.objects(info.errors)
      .map(({ file, key, message }) => [file, key, message].map(Take.text).filter(Boolean).join(': '));
    const known = this.displays;
    this.displays = new Map();
    for (const entry of Take.objects(info.displays).filter(({ name }) => Take.isName(Take.text(name)))) {
      const display = known.get(entry.name) ?? new Display(this, entry.name);
      display.describe(entry);
      this.displays.set(entry.name, display);
    }
  }
}

/** What is known of the fleet. It has no part in the network or the page. */
class Fleet {
  static #EVENTS_KEPT = 200;

  gateways = new Map();
  /** The newest first. */
  events = [];
  /** The last message on each topic of a display. It may come before the info that names the display. */
  #latest = new Map();

  get displays() {
    return [...this.gateways.values()].flatMap(gateway => [...gateway.displays.values()]);
  }

  /** Takes a message, given the levels of its topic below the root. */
  take([id, kind, name, leaf], text) {
    if (!Take.isName(id)) return;
    if (kind === 'events') this.#takeEvent(id, Take.json(text));
    else if (kind === 'display') this.#takeDisplay(id, name, leaf, text);
    else this.#takeGateway(id, kind, text);
  }

  /** The connection is gone: everything is stale until it is heard again. */
  lost() {
    this.#latest.clear();
    this.gateways.forEach(gateway => (gateway.status = ''));
    for (const display of this.displays) {
      display.fresh = false;
      display.changed();
    }
  }

  #takeGateway(id, kind, text) {
    const gateway = this.gateways.get(id) ?? new Gateway(id);
    if (kind === 'status') gateway.status = text && (text === 'online' ? 'online' : 'offline');
    else gateway.describe(Take.json(text));
    gateway.displays.forEach(display => this.#refresh(display));
    if (text || gateway.status || gateway.displays.size) this.gateways.set(id, gateway);
    else this.gateways.delete(id);
  }

  #takeDisplay(id, name, leaf, text) {
    const topic = `${id}/${name}/${leaf}`;
    if (text) this.#latest.set(topic, text);
    else this.#latest.delete(topic);
    const display = this.gateways.get(id)?.displays.get(name);
    if (display) this.#refresh(display);
  }

  #refresh(display) {
    const [state, availability] = ['state', 'availability'].map(leaf => this.#latest.get(`${display.key}/${leaf}`));
    if (state) display.takeState(Take.json(state));
    if (availability) display.available = availability === 'online';
    display.changed();
  }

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
      count: Number.isInteger(event.count) ? event.count : null,
      detail: Take.text(event.detail),
    });
    this.events.length = Math.min(this.events.length, Fleet.#EVENTS_KEPT);
  }
}
