'use strict';

/** The live list of events. Times are the gateway's: after an outage they may be long past. */
class Events {
  /** @type {KeyedList<FleetEvent>} */
  #list = new KeyedList(byId('events'), event => ({ node: Events.#row(event) }));

  /** @param {Session} session */
  draw(session) {
    this.#list.show(session.fleet.events);
  }

  /** @param {FleetEvent} event */
  static #row({ gateway, display, time, type, cleared, severity, channel, count, detail }) {
    const today = time.toDateString() === new Date().toDateString();
    const when = Number.isNaN(time.getTime())
      ? ''
      : time.toLocaleString(undefined, {
          dateStyle: today ? undefined : 'short',
          timeStyle: 'medium',
          hourCycle: 'h23',
        });
    const what = channel === undefined ? faultWords(type) : `String ${channel} failed`;
    return element(
      'li',
      cleared ? 'ok' : severity === 'minor' ? 'warning' : 'fault',
      element('time', 'muted', when),
      element('span', 'condition', cleared ? 'cleared' : severity),
      element('span', 'name', display ? `${gateway}/${display}` : gateway),
      element('span', 'what', `${what}${count ? ` (${count})` : ''} `, element('span', 'muted', detail)),
    );
  }
}
