'use strict';

/**
 * The address of one of the hub's routes. It is relative to the page, which a proxy may serve below any path.
 * @param {string} route
 * @param {Record<string, string>} parameters
 */
function hubAddress(route, parameters = {}) {
  const url = new URL(`api/${route}?${new URLSearchParams(parameters)}`, location.href);
  // The browser remembers a login that was typed into the address, and will not fetch an address that has one.
  return Object.assign(url, { username: '', password: '' }).href;
}

/**
 * Fails with the hub's own words if it refuses.
 * @param {string} route
 * @param {Record<string, string>} parameters
 */
async function askHub(route, parameters = {}) {
  const response = await fetch(hubAddress(route, parameters), { signal: AbortSignal.timeout(20_000) });
  const answer = Take.json(await response.text());
  if (!response.ok) throw new Error(Take.text(answer.error) || `status ${response.status}`);
  return answer;
}

/**
 * The answers of a paged route, in turn.
 * @param {string} route
 * @param {Record<string, string>} parameters
 */
async function* hubPages(route, parameters) {
  let after = '';
  do {
    const page = await askHub(route, { ...parameters, limit: '1000', after });
    yield page;
    after = Take.text(page.next);
  } while (after);
}

/** The fleet as the hub that serves the page has it: read whole once, and then only what has changed. */
class HubSource {
  static #POLL_MILLIS = 1000;
  /** A change is stamped a moment before it is committed. */
  static #OVERLAP_MILLIS = 5000;
  static #RELOAD_MILLIS = 600_000;

  fleet = new Fleet();
  root = SITE.root;
  connected = false;
  /** Why the hub cannot be read; empty if it can. */
  problem = '';
  /** @type {Fields} */
  summary = {};
  /** How often the hub has been read, by which other views know when to ask again. */
  polls = 0;
  #changed;
  /** The hub's time at the last reading; 0 if all has to be read. */
  #readAt = 0;
  #loadedAt = 0;
  #mismatches = 0;
  #latestPoll = Promise.resolve();

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
    this.#keepPolling();
  }

  /** @returns {Completeness} */
  get completeness() {
    if (!this.#readAt) return { coverage: 'reading', reason: '' };
    return { coverage: Take.text(this.summary.coverage), reason: Take.text(this.summary.reason) };
  }

  /** A state follows its command's reply by a moment. */
  async catchUp() {
    await new Promise(resolve => setTimeout(resolve, 150));
    await this.#pollInTurn();
  }

  async #keepPolling() {
    const startedAt = performance.now();
    await this.#pollInTurn();
    const tookMillis = performance.now() - startedAt;
    setTimeout(() => this.#keepPolling(), Math.min(10_000, Math.max(HubSource.#POLL_MILLIS, 4 * tookMillis)));
  }

  #pollInTurn() {
    this.#latestPoll = this.#latestPoll.then(async () => {
      try {
        await this.#poll();
        this.problem = '';
      } catch (problem) {
        [this.problem, this.#readAt] = [`The hub cannot be read: ${messageOf(problem)}. Trying again.`, 0];
        this.fleet.lost();
      }
      this.connected = !this.problem;
      this.polls++;
      this.#changed();
    });
    return this.#latestPoll;
  }

  async #poll() {
    const summary = await askHub('summary');
    const now = Date.parse(Take.text(summary.time));
    // What was deleted is in no list of changes, and shows only in the totals.
    const whole =
      !this.#readAt || now < this.#readAt || this.#mismatches > 2 || now - this.#loadedAt > HubSource.#RELOAD_MILLIS;
    const changedSince = whole ? '' : new Date(this.#readAt - HubSource.#OVERLAP_MILLIS).toISOString();
    /** @type {Set<Gateway | Display>} */
    const seen = new Set();
    for await (const page of hubPages('displays', { changedSince })) {
      for (const item of Take.objects(page.items)) seen.add(this.fleet.takeHubDisplay(item));
      this.#changed();
    }
    for await (const page of hubPages('gateways', { changedSince })) {
      for (const item of Take.objects(page.items)) seen.add(this.fleet.takeHubGateway(item));
    }
    if (whole) {
      this.fleet.keepOnly(seen);
      this.#loadedAt = now;
    }
    const { displays, gateways, faulty } = this.fleet;
    const agrees =
      displays.length === summary.displays && gateways.size === summary.gateways && faulty === summary.faulty;
    this.#mismatches = agrees || whole ? 0 : this.#mismatches + 1;
    [this.summary, this.#readAt] = [summary, now];
  }
}
