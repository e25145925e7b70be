'use strict';

/** One display with its controls. They show what the gateway reports, never merely what was clicked. */
class Detail {
  /** @type {Display | null} */
  display = null;
  /** @type {BrokerSource | null} */
  broker = null;
  #history;
  #listener;
  #answer = new Answer(byId('answer'));
  #unanswered = 0;
  /**
   * The brightness control that the user is in the middle of changing.
   * @type {HTMLInputElement | null}
   */
  #editing = null;

  /** @param {{changed(): void, closed(display: Display): void}} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#history = new HistoryPlot(listener.changed);
    byId('close').addEventListener('click', () => this.close());
    byId('detail').addEventListener('keydown', event => event.key === 'Escape' && this.close());
    byId('power').addEventListener('click', () => this.#setLight({ state: this.display?.state?.on ? 'OFF' : 'ON' }));
    for (const input of [byId('brightness'), byId('level')]) {
      input.addEventListener('input', () => {
        this.#editing = input;
        if (input !== byId('level')) byId('level').value = input.value;
      });
      input.addEventListener('blur', () => {
        this.#editing = null;
      });
      input.addEventListener('change', () => {
        this.#editing = null;
        if (input.value !== '') this.#setLight({ brightness: input.valueAsNumber });
      });
    }
    onChoice(byId('steps'), 'step', step => this.#setLight({ step: Number(step) }));
    byId('auto').addEventListener('click', () => this.#send({ action: 'auto' }));
    onChoice(byId('actions'), 'action', action => this.#send({ action }));
    onChoice(byId('simulator'), 'fault', fault => this.#simulate({ [fault]: true }));
    byId('break').addEventListener('click', () => this.#simulate({ open: [Number(byId('victim').value)] }));
    byId('mend').addEventListener('click', () => this.#follow((commands, display) => this.#mend(commands, display)));
  }

  /** @param {Display} display */
  open(display) {
    this.display = display;
    this.#answer.clear();
    byId('hold').value = '';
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
    const current =
      state?.on && state.milliamps !== null && `${state.derated ? 'at most' : 'about'} ${state.milliamps} mA a string`;
    setText(byId('detail-name'), display.name);
    setText(
      byId('detail-about'),
      [display.gateway.id, display.chip, display.bus && `bus ${display.bus}`, current].filter(Boolean).join(' · '),
    );
    setText(byId('detail-condition'), display.condition || 'No faults');
    setText(byId('detail-control'), display.control && `Control: ${display.control}`);
    byId('detail').className = `${display.rank}${display.stale ? ' old' : ''}`;
    byId('controls').disabled = !display.gateway.online || !this.broker?.connected;
    byId('simulator').disabled = byId('controls').disabled;
    this.#drawControls(display);
    this.#drawStrings(display);
    this.broker?.followPlan(display);
    drawPlan(display.plan, Date.now());
    if (SITE.hub) this.#history.draw(display);
    else drawPlot(byId('plot'), display.history, performance.now());
  }

  /** @param {Display} display */
  #drawControls({ state, abilities, simulated, channels }) {
    byId('power').ariaChecked = String(Boolean(state?.on));
    setText(byId('power'), state?.on ? 'On' : 'Off');
    for (const input of [byId('brightness'), byId('level')]) {
      input.disabled = !abilities.includes('brightness');
      if (!this.#editing && !this.#unanswered) input.value = String(state?.brightness ?? 0);
    }
    for (const button of byId('actions').querySelectorAll('button')) {
      button.hidden = !abilities.includes(button.dataset.action ?? '');
    }
    for (const button of byId('steps').querySelectorAll('button')) {
      button.hidden = !abilities.includes(button.dataset.step ? 'step' : 'auto');
    }
    byId('hold').hidden = !abilities.includes('for');
    byId('simulator').hidden = !simulated;
    if ([...byId('victim').options].map(option => option.value).join() !== channels.join()) {
      byId('victim').replaceChildren(...channels.map(channel => new Option(String(channel))));
    }
  }

  /** @param {Display} display */
  #drawStrings(display) {
    const panel = byId('strings');
    panel.style.setProperty('--glow', display.glow);
    preact.render(
      display.channels.map(channel => {
        const label = `String ${channel}: ${display.string(channel)}`;
        return html`
          <button key=${channel} class=${`string ${display.string(channel)}`} aria-label=${label} title=${label}
                  aria-pressed=${Boolean(display.state?.channels.includes(channel))}
                  disabled=${!display.abilities.includes('channels')} onClick=${() => this.#toggle(channel)}>
            <span>${channel}</span>
          </button>`;
      }),
      panel,
    );
  }

  /** @param {number} channel */
  #toggle(channel) {
    const enabled = this.display?.state?.channels ?? [];
    this.#send({
      channels: enabled.includes(channel) ? enabled.filter(other => other !== channel) : [...enabled, channel],
    });
  }

  /**
   * A chip keeps a fault latched after its cause has gone, so mending goes on as a technician would.
   * @param {Commands} commands
   * @param {Display} display
   */
  async #mend(commands, display) {
    // The state lags behind the chip, and may not have the fault yet.
    const before = await commands.simulate(display, {});
    const { faults, abilities } = display;
    const reset =
      before.overcurrent ||
      before.thermal ||
      faults.includes('overcurrent') ||
      faults.includes('thermal-shutdown') ||
      display.state?.derated;
    const after = await commands.simulate(display, {
      mend: 'all',
      thermal: false,
      overcurrent: false,
      unplugged: false,
      silent: false,
      chipId: false,
      reset: Boolean(reset),
    });
    if (display.available && (faults.length || Take.list(after.shutDown).length) && abilities.includes('clear')) {
      await commands.command(display, { action: faults.every(type => type === 'channel-failed') ? 'retry' : 'clear' });
    }
  }

  /** @param {object} command */
  #setLight(command) {
    this.#send({ ...command, for: Number(byId('hold').value) || undefined });
  }

  /** @param {object} command */
  #send(command) {
    this.#follow((commands, display) => commands.command(display, command));
  }

  /** @param {object} request */
  #simulate(request) {
    this.#follow(async (commands, display) => {
      await commands.simulate(display, request);
    });
  }

  /** @param {(commands: Commands, display: Display) => Promise<void>} action */
  async #follow(action) {
    if (!this.broker || !this.display) return;
    this.#unanswered++;
    await this.#answer.follow(action(this.broker.commands, this.display));
    this.#unanswered--;
    this.#listener.changed();
  }
}
