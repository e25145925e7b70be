'use strict';

class Gateway {
  /** "online", "offline" or, from a hub, "forgotten"; empty until the present connection has brought it. */
  status = '';
  /** When the broker last gave its status, by `performance.now()`. */
  statusAt = 0;
  /** Whether its info has come over the present connection. */
  described = false;
  /** How many displays it has, if its info was too large to name them; otherwise 0. */
  unnamedCount = 0;
  /** The release, and any update on top of it. */
  version = '';
  /** Differs between gateways whose bundles differ; empty if they are not known. */
  bundles = '';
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
    return this.status ? `gateway ${this.status}` : 'no word from the broker';
  }

  get faulty() {
    let count = 0;
    for (const display of this.displays.values()) if (display.faults.length) count++;
    return count;
  }

  /** Whether it is running, and a part of what it announces has not been heard. */
  get unread() {
    return this.online && this.partial;
  }

  /** The same, whether it is running or not. */
  get partial() {
    if (!this.described || this.displays.size < this.unnamedCount) return true;
    for (const display of this.displays.values()) if (!display.heard) return true;
    return false;
  }

  /**
   * Whether its info is missing, or was cut down to the broker's packet size.
   * @param {string} group
   */
  mayHideMembersOf(group) {
    if (!this.described || this.displays.size < this.unnamedCount) return true;
    return group !== 'all' && [...this.displays.values()].some(display => !display.groupsKnown);
  }

  get rank() {
    if (this.status === 'offline' || this.faulty) return 'fault';
    if (!this.online) return 'stale';
    return this.errors.length ? 'warning' : 'ok';
  }

  /** @param {string} name */
  display(name) {
    const display = this.displays.get(name) ?? new Display(this, name);
    this.displays.set(name, display);
    return display;
  }

  /**
   * Takes all of an info but its displays.
   * @param {Fields} info
   */
  describe(info) {
    this.described = Object.keys(info).length > 0;
    const update = Take.objects([info.update]).map(({ name, version }) => `${Take.text(name)} ${Take.text(version)}`);
    this.version = [Take.text(info.version), ...update].join(' + ');
    const bundles = Take.objects(info.bundles).map(({ name, version }) => `${Take.text(name)} ${Take.text(version)}`);
    this.bundles = Take.text(info.bundlesDigest) || bundles.sort().join();
    this.errors = [
      ...Take.objects(info.faults).map(({ type, source }) => [source, faultWords(Take.text(type))]),
      ...Take.objects(info.errors).map(({ file, key, message }) => [file, key, message]),
    ].map(parts => parts.map(Take.text).filter(Boolean).join(': '));
  }

  /** @param {Fields} info */
  listDisplays(info) {
    const entries = Take.objects(info.displays).filter(entry => Take.isName(Take.text(entry.name)));
    const count = Take.number(info.displayCount) ?? 0;
    this.unnamedCount = count > entries.length ? count : 0;
    const listed = new Set(entries.map(entry => Take.text(entry.name)));
    for (const name of this.displays.keys()) if (!listed.has(name) && !this.unnamedCount) this.displays.delete(name);
    for (const entry of entries) this.display(Take.text(entry.name)).describe(entry);
  }

  get sortedDisplays() {
    return [...this.displays.values()].sort((a, b) => byName(a.name, b.name));
  }
}
