'use strict';

/**
 * The totals, and with them whether they are of the whole fleet.
 * @param {FleetSource} source
 * @param {BrokerSource | null} broker
 */
function drawHeader(source, broker) {
  const { fleet, connected } = source;
  const { coverage, reason } = source.completeness;
  const { faulty } = fleet;
  const offline = fleet.sortedGateways.filter(gateway => gateway.status === 'offline').length;
  const forgotten = fleet.sortedGateways.filter(gateway => gateway.status === 'forgotten').length;
  const limited = coverage === 'online-only' || coverage === 'nothing-found';
  const incomplete = !limited && coverage !== 'complete' && coverage !== 'reading';
  preact.render(
    html`
      <span>${countOf(fleet.gateways.size, 'gateway')}</span>
      ${offline > 0 && html`<span class="alarm">${`${offline} offline`}</span>`}
      ${forgotten > 0 && html`<span class="alarm">${`${forgotten} forgotten by the broker`}</span>`}
      <span>${countOf(fleet.displays.length, 'display')}</span>
      ${faulty > 0 && html`<span class="alarm">${`${faulty} with faults`}</span>`}
      ${incomplete && html`<span class="alarm">incomplete</span>`}
      ${coverage === 'reading' && !source.problem && html`<span class="reading">still reading…</span>`}`,
    byId('totals'),
  );
  byId('totals').dataset.coverage = coverage;
  document.title = `${faulty + offline ? `(${faulty + offline}) ` : ''}Backlight fleet`;

  const problems = [
    source.problem,
    source.problem && !connected && fleet.gateways.size && 'What you see is stale.',
    incomplete && `The fleet shown is incomplete: ${reason}.`,
    broker !== source && broker?.problem,
  ];
  setText(byId('banner'), problems.filter(Boolean).join(' '));
  setText(byId('notice'), limited ? `${reason.charAt(0).toUpperCase()}${reason.slice(1)}.` : '');

  const link = byId('link');
  const waiting = broker?.problem ? 'Not connected' : 'Connecting…';
  setText(link, !broker ? 'Connect to send commands' : broker.connected ? 'Connected' : waiting);
  link.className = broker?.connected ? 'ok' : broker?.problem ? 'fault' : 'stale';
  link.title = broker ? `${broker.address}. Press to choose another broker.` : 'Choose the broker';
}
