'use strict';

/** Joins the broker and the hub to the views. However many messages come, most of the time is left to the user. */
(() => {
  const DRAW_MILLIS = 100;
  const form = byId('login-form');
  const hub = SITE.hub ? new HubSource(changed) : null;
  /** @type {BrokerSource | null} */
  let broker = null;
  let offered = false;
  let drawing = false;
  let nextDrawAt = 0;

  const overview = new Overview({ changed, drawNow: draw, open: display => detail.open(display) });
  const detail = new Detail({
    changed,
    closed(display) {
      overview.focus(display);
      changed();
    },
  });
  const groups = new Groups();
  const events = new Events(changed);

  function changed() {
    if (drawing) return;
    drawing = true;
    setTimeout(draw, nextDrawAt - performance.now());
  }

  function draw() {
    drawing = false;
    const source = hub ?? broker;
    if (!source) return;
    const startedAt = performance.now();
    drawHeader(source, broker);
    detail.draw();
    overview.draw(source, detail.display);
    groups.draw(source, broker);
    events.draw(source);
    nextDrawAt = performance.now() + Math.max(DRAW_MILLIS, 4 * (performance.now() - startedAt));
  }

  function connect() {
    broker?.close();
    if (!hub) detail.close();
    const { root, username, password } = form;
    const settings = {
      broker: form.broker.value,
      root: root.value,
      username: username.value,
      password: password.value,
    };
    broker = new BrokerSource(settings, { changed, refused }, hub);
    detail.broker = broker;
    changed();
  }

  /**
   * Someone who has come to look at the hub is not asked for the broker's login until they offer one.
   * @param {string} problem
   */
  function refused(problem) {
    if (!hub || offered) return askForBroker(problem);
    broker?.close();
    [broker, detail.broker] = [null, null];
  }

  /** @param {string} problem */
  function askForBroker(problem) {
    setText(byId('login-problem'), problem);
    if (!byId('login').open) byId('login').showModal();
  }

  form.addEventListener('submit', event => {
    event.preventDefault();
    offered = true;
    byId('login').close();
    BrokerChoice.remember({ broker: form.broker.value, root: form.root.value });
    connect();
  });
  byId('link').addEventListener('click', () => askForBroker(''));
  byId('login-cancel').addEventListener('click', () => byId('login').close());
  setInterval(() => detail.draw(), 1000);

  const chosen = BrokerChoice.recall();
  form.broker.value = chosen.broker;
  form.root.value = chosen.root;
  form.root.readOnly = Boolean(hub);
  if (form.checkValidity()) connect();
  else if (!hub) askForBroker('');
})();
