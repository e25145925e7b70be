'use strict';

/**
 * A fault type as words: "channel-failed" becomes "Channel failed".
 * @param {string} type
 */
const faultWords = type => type.charAt(0).toUpperCase() + type.slice(1).replaceAll('-', ' ');

/** The conditions of a display or gateway, the most urgent first. */
const RANKS = ['fault', 'stale', 'warning', 'ok'];

const CONTROLS = new Map([
  ['manual', 'Manual'],
  ['schedule', 'Schedule'],
  ['ambient', 'Light sensor'],
  ['failsafe', 'Fail-safe'],
]);

class Display {
  static HISTORY_MILLIS = 5 * 60_000;
  static #HISTORY_POINTS = 600;

  /** @type {DisplayState | null} */
  state = null;
  /** @type {DayPlan | null} */
  plan = null;
  available = true;
  chip = '';
  bus = '';
  /** @type {string[]} */
  groups = [];
  /** An info that was cut down names no groups. */
  groupsKnown = false;
  /** @type {number[]} */
  channels = [];
  /** @type {string[]} */
  abilities = [];
  /** @type {{bus: string, at?: string} | null} */
  simulated = null;
  /** Whether its state has come over the present connection. */
  fresh = false;
  /**
   * Each point holds until the next.
   * @type {Point[]}
   */
  history = [];
  /** Rises with each change, so that a view can tell when to ask again. */
  revision = 0;
  #searchText = '';

  /**
   * @param {Gateway} gateway
   * @param {string} name
   */
  constructor(gateway, name) {
    this.gateway = gateway;
    this.name = name;
    this.key = `${gateway.id}/${name}`;
  }

  /** @param {Fields} info */
  describe(info) {
    this.chip = Take.text(info.chip);
    this.bus = Take.text(info.bus);
    this.groups = Take.texts(info.groups).filter(Take.isName);
    this.groupsKnown = Array.isArray(info.groups);
    this.channels = Take.channels(info.channels);
    this.abilities = Take.texts(info.abilities);
    const simulated = Take.fields(info.simulated);
    const bus = Take.text(simulated.bus);
    this.simulated = Take.isName(bus) ? { bus, at: Take.text(simulated.at) || undefined } : null;
  }

  /** @param {Fields} state */
  takeState(state) {
    this.fresh = true;
    const brightness = Take.number(state.brightness);
    this.state =
      brightness === null
        ? null
        : {
            on: state.state === 'ON',
            brightness: Math.min(100, Math.max(0, brightness)),
            channels: Take.channels(state.channels),
            failed: Take.channels(state.failedChannels),
            faults: Take.texts(state.faults),
            milliamps: Take.number(state.currentMa),
            derated: state.derated === true,
            control: Take.text(state.control),
            until: Date.parse(Take.text(state.until)),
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

  /** How bright to draw its strings, from 0 to 1. */
  get glow() {
    return Math.sqrt(this.level / 100).toFixed(2);
  }

  /** A chip that has never answered has no state. */
  get heard() {
    return this.fresh || !this.available;
  }

  get searchText() {
    this.#searchText ||= [this.key, this.chip, ...this.groups, ...this.faults, this.condition, this.rank]
      .concat(this.control, this.state?.control ?? '')
      .join(' ')
      .toLowerCase();
    return this.#searchText;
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

  /** Who sets the level and until when, in words; empty if the gateway does not say. */
  get control() {
    if (!this.state?.control) return '';
    const { control, until } = this.state;
    const who = CONTROLS.get(control) ?? control;
    if (Number.isNaN(until)) return who;
    const soon = Math.abs(until - Date.now()) < 20 * 3_600_000;
    /** @type {Intl.DateTimeFormatOptions} */
    const style = { dateStyle: soon ? undefined : 'medium', timeStyle: 'short', hourCycle: 'h23' };
    return `${who} until ${new Date(until).toLocaleString(undefined, style)}`;
  }

  /** Whether anything but a command sets the level, or is due to. */
  get automated() {
    return Boolean(this.state?.control) && (this.state?.control !== 'manual' || !Number.isNaN(this.state.until));
  }

  /**
   * "lit", "off" or "failed".
   * @param {number} channel
   */
  string(channel) {
    if (this.state?.failed.includes(channel)) return 'failed';
    return this.available && this.level > 0 && this.state?.channels.includes(channel) ? 'lit' : 'off';
  }

  changed() {
    this.revision++;
    this.#searchText = '';
    const known = !this.stale && this.available && this.state;
    const point = { at: performance.now(), level: known ? this.level : null, fault: this.faults.length > 0 };
    const last = this.history.at(-1);
    if (last?.level !== point.level || last.fault !== point.fault) this.history.push(point);
    while (this.history.length > Display.#HISTORY_POINTS || this.history[1]?.at < point.at - Display.HISTORY_MILLIS) {
      this.history.shift();
    }
  }
}
