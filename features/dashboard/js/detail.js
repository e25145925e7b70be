'use strict';

/** One display with its controls. They show what the gateway reports, never merely what was clicked. */
class Detail {
  display = null;
  #session = null;
  #listener;
  #answer = new Answer(byId('answer'));
  #unanswered = 0;
  /** The brightness control that the user is in the middle of changing. */
  #editing = null;

  /** The listener has changed() and closed(display). */
  constructor(listener) {
    this.#listener = listener;
    const on = (id, type, handler) => byId(id).addEventListener(type, handler);
    on('close', 'click', () => this.close());
    on('detail', 'keydown', event => event.key === 'Escape' && this.close());
    on('power', 'click', () => this.#send({ state: this.display.state?.on ? 'OFF' : 'ON' }));
    on('brightness', 'input', ({ target }) => (byId('level').value = target.value));
    for (const id of ['brightness', 'level']) {
      on(id, 'input', ({ target }) => (this.#editing = target));
      on(id, 'blur', () => (this.#editing = null));
      on(id, 'change', ({ target }) => {
        this.#editing = null;
        if (target.value !== '') this.#send({ brightness: target.valueAsNumber });
      });
    }
    on('actions', 'click', ({ target }) => target.dataset.action && this.#send({ action: target.dataset.action }));
    on('simulator', 'click', ({ target }) => target.dataset.fault && this.#simulate({ [target.dataset.fault]: true }));
    on('break', 'click', () => this.#simulate({ open: [Number(byId('victim').value)] }));
    on('mend', 'click', () => this.#follow(this.#mend(this.#session, this.display)));
  }

  open(session, display) {
    this.#session = session;
    this.display = display;
    this.#answer.clear();
    this.draw();
    byId('detail-name').focus();
    this.#listener.changed();
  }

  close() {
    const { display } = this;
    this.display = null;
    this.draw();
    if (display) this.#listener.closed(display);
  }

  draw() {
    const { display } = this;
    byId('detail').hidden = !display;
    if (!display) return;
    if (display.gateway.displays.get(display.name) !== display) return this.close();
    const { state } = display;
    const current = state?.on && state.milliamps !== null && `${state.derated ? 'at most' : 'about'} ${state.milliamps} mA a string`;
    setText(byId('detail-name'), display.name);
    setText(byId('detail-about'),
      [display.gateway.id, display.chip, display.bus && `bus ${display.bus}`, current].filter(Boolean).join(' · '));
    setText(byId('detail-condition'), display.condition || 'No faults');
    byId('detail').className = `${display.rank}${display.stale ? ' old' : ''}`;
    byId('controls').disabled = !display.gateway.online;
    this.#drawControls(display);
    this.#drawStrings(display);
    drawPlot(byId('plot'), display.history, performance.now());
  }

  #drawControls({ state, abilities, simulated, channels }) {
    byId('power').ariaChecked = Boolean(state?.on);
    setText(byId('power'), state?.on ? 'On' : 'Off');
    for (const input of [byId('brightness'), byId('level')]) {
      input.disabled = !abilities.includes('brightness');
      if (!this.#editing && !this.#unanswered) input.value = state?.brightness ?? 0;
    }
    for (const button of byId('actions').children) button.hidden = !abilities.includes(button.dataset.action);
    byId('simulator').hidden = !simulated;
    if ([...byId('victim').options].map(option => option.value).join() !== channels.join()) {
      byId('victim').replaceChildren(...channels.map(channel => new Option(channel)));
    }
  }

  #drawStrings(display) {
    const panel = byId('strings');
    drawStrings(panel, display, channel => {
      const button = element('button', '', element('span', '', String(channel)));
      button.addEventListener('click', () => this.#toggle(channel));
      return button;
    });
    display.channels.forEach((channel, i) => {
      const label = `String ${channel}: ${display.string(channel)}`;
      Object.assign(panel.children[i], {
        ariaLabel: label,
        title: label,
        ariaPressed: Boolean(display.state?.channels.includes(channel)),
        disabled: !display.abilities.includes('channels'),
      });
    });
  }

  #toggle(channel) {
    const enabled = this.display.state?.channels ?? [];
    this.#send({ channels: enabled.includes(channel) ? enabled.filter(other => other !== channel) : [...enabled, channel] });
  }

  /** A chip keeps a fault latched after its cause has gone, so mending goes on as a technician would. */
  async #mend(session, display) {
    const { faults, abilities } = display;
    const reset = faults.includes('overcurrent') || faults.includes('thermal-shutdown') || display.state?.derated;
    await session.simulate(display, {
      mend: 'all', thermal: false, overcurrent: false, unplugged: false, silent: false, chipId: false, reset: Boolean(reset),
    });
    if (display.available && faults.length && abilities.includes('clear')) {
      await session.command(display, { action: faults.join() === 'channel-failed' ? 'retry' : 'clear' });
    }
  }

  #send(command) {
    this.#follow(this.#session.command(this.display, command));
  }

  #simulate(request) {
    this.#follow(this.#session.simulate(this.display, request));
  }

  async #follow(promise) {
    this.#unanswered++;
    await this.#answer.follow(promise);
    this.#unanswered--;
    this.#listener.changed();
  }
}
