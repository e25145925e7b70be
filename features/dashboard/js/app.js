'use strict';

/** Joins the session to the views. However many messages come, the page is drawn at most ten times a second. */
(() => {
  const DRAW_MILLIS = 100;
  const form = byId('login-form');
  /** @type {Session | null} */
  let session = null;
  let drawing = false;
  let drawnAt = 0;

  const overview = new Overview({ changed, drawNow: draw, open: display => session && detail.open(session, display) });
  const detail = new Detail({
    changed,
    closed(display) {
      overview.focus(display);
      changed();
    },
  });
  const groups = new Groups();
  const events = new Events();

  function changed() {
    if (drawing) return;
    drawing = true;
    setTimeout(draw, drawnAt + DRAW_MILLIS - performance.now());
  }

  function draw() {
    drawing = false;
    if (!session) return;
    const { connected, problem, fleet } = session;
    setText(byId('link'), connected ? 'Connected' : problem ? 'Not connected' : 'Connecting…');
    byId('link').className = connected ? 'ok' : problem ? 'fault' : 'stale';
    byId('link').title = `${session.broker}. Press to choose another broker.`;
    setText(byId('banner'), problem + (!connected && fleet.gateways.size ? ' What you see is stale.' : ''));
    detail.draw();
    overview.draw(session, detail.display);
    groups.draw(session);
    events.draw(session);
    drawnAt = performance.now();
  }

  function connect() {
    session?.close();
    detail.close();
    const { broker, root, username, password } = form;
    const settings = { broker: broker.value, root: root.value, username: username.value, password: password.value };
    session = new Session(settings, { changed, refused: askForBroker });
    changed();
  }

  /** @param {string} problem */
  function askForBroker(problem) {
    setText(byId('login-problem'), problem);
    if (!byId('login').open) byId('login').showModal();
  }

  form.addEventListener('submit', event => {
    event.preventDefault();
    byId('login').close();
    // A reload or a bookmark comes back to the same broker. The login is kept nowhere.
    location.replace(`#${new URLSearchParams({ broker: form.broker.value, root: form.root.value })}`);
    connect();
  });
  byId('link').addEventListener('click', () => askForBroker(''));
  byId('login-cancel').addEventListener('click', () => byId('login').close());
  setInterval(() => detail.draw(), 1000);

  const asked = new URLSearchParams(location.hash.slice(1));
  form.broker.value = asked.get('broker') ?? SITE.broker;
  form.root.value = asked.get('root') ?? SITE.root;
  if (form.checkValidity()) connect();
  else askForBroker('');
})();
