'use strict';

/** The list of events: the newest since the page was opened or, with a hub, those that it has kept. */
class Events {
  static #STEP = 100;
  static #MOST = 1000;

  #changed;
  #filters = byId('event-filters');
  #limit = Events.#STEP;
  /** What the hub was last asked, and at which of its polls. */
  #asked = '';
  #asking = false;
  /** @type {{events: FleetEvent[], more: boolean, gaps: Fields[], moreGaps: boolean, problem: string} | null} */
  #kept = null;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
    this.#filters.hidden = !SITE.hub;
    setText(byId('events-title'), SITE.hub ? 'Events' : 'Live events');
    this.#filters.addEventListener('submit', event => event.preventDefault());
    this.#filters.addEventListener('input', () => {
      this.#limit = Events.#STEP;
      changed();
    });
  }

  /** @param {FleetSource} source */
  draw(source) {
    if (!(source instanceof HubSource)) {
      const { events, eventsDropped } = source.fleet;
      const end =
        eventsDropped && html`<li key="more" class="more muted">Older ones are not kept. A hub would keep them.</li>`;
      preact.render([...events.map(Events.#row), end], byId('events'));
      return;
    }
    /** @type {Record<string, string>} */
    const filters = {};
    for (const [name, value] of new FormData(this.#filters)) filters[name] = String(value).trim();
    byId('csv').href = hubAddress('events', { ...filters, format: 'csv' });
    this.#ask(filters, source);
    if (!this.#kept) return;
    const { events, more, gaps, moreGaps, problem } = this.#kept;
    preact.render([...events.map(Events.#row), more && this.#moreRow()], byId('events'));
    setText(byId('no-events'), problem ? `The events cannot be read: ${problem}.` : 'No event matches.');
    const missing = gaps.map(({ gateway, from, to }) => `${gateway} ${from}${to === from ? '' : ` to ${to}`}`);
    setText(byId('gaps'), gaps.length ? `Missing events: ${missing.join(', ')}${moreGaps ? ' and more' : ''}.` : '');
  }

  /**
   * @param {Record<string, string>} filters
   * @param {HubSource} hub
   */
  async #ask(filters, hub) {
    const question = JSON.stringify([filters, this.#limit, hub.polls]);
    if (this.#asking || question === this.#asked) return;
    [this.#asking, this.#asked] = [true, question];
    try {
      const [page, gaps] = await Promise.all([
        askHub('events', { ...filters, limit: String(this.#limit) }),
        hub.summary.gaps ? askHub('gaps', { gateway: filters.gateway, limit: '3' }) : Take.fields({}),
      ]);
      this.#kept = {
        events: Take.objects(page.items).map(event => Fleet.event(Take.text(event.gateway), event)),
        more: Boolean(page.next),
        gaps: Take.objects(gaps.items),
        moreGaps: Boolean(gaps.next),
        problem: '',
      };
    } catch (problem) {
      this.#kept = { events: [], more: false, gaps: [], moreGaps: false, problem: messageOf(problem) };
    }
    this.#asking = false;
    this.#changed();
  }

  #moreRow() {
    const older = () => {
      this.#limit += Events.#STEP;
      this.#changed();
    };
    return html`
      <li key="more" class="more muted">
        ${this.#limit < Events.#MOST ? html`<button type="button" onClick=${older}>Show older</button>` : 'The CSV file has the older ones.'}
      </li>`;
  }

  /**
   * The time is the gateway's: after an outage it may be long past.
   * @param {FleetEvent} event
   */
  static #row({ key, gateway, display, source, time, type, cleared, severity, channel, count, detail }) {
    const today = time.toDateString() === new Date().toDateString();
    const when = Number.isNaN(time.getTime()) ? '' : (today ? Events.#CLOCK : Events.#DATE_AND_CLOCK).format(time);
    const what = channel === undefined ? faultWords(type) : `String ${channel} failed`;
    return html`
      <li key=${key} class=${cleared ? 'ok' : severity === 'minor' ? 'warning' : 'fault'}>
        <time class="muted">${when}</time>
        <span class="condition">${cleared ? 'cleared' : severity}</span>
        <span class="name">${display ? `${gateway}/${display}` : `${gateway} ${source}`}</span>
        <span class="what">${`${what}${count ? ` (${count})` : ''} `}<span class="muted">${detail}</span></span>
      </li>`;
  }

  static #CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });
  static #DATE_AND_CLOCK = new Intl.DateTimeFormat(undefined, {
    dateStyle: 'short',
    timeStyle: 'medium',
    hourCycle: 'h23',
  });
}
