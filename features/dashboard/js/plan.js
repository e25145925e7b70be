'use strict';

/**
 * A display's plan topic, or null if that is no plan.
 * @param {Fields} fields
 * @returns {DayPlan | null}
 */
function takePlan(fields) {
  const MAX_CHANGES = 1000;
  const [start, end] = [fields.start, fields.end].map(time => Date.parse(Take.text(time)));
  if (!(end > start && end - start < 2 * 86_400_000)) return null;
  /** @param {unknown} value */
  const level = value => (typeof value === 'number' ? Math.min(100, Math.max(0, value)) : null);
  return {
    schedule: Take.text(fields.schedule),
    zone: Take.text(fields.zone),
    date: Take.text(fields.date),
    start,
    end,
    changes: Take.objects(fields.changes)
      .filter(change => change.carried !== true)
      .slice(0, MAX_CHANGES)
      .map(change => ({
        time: Date.parse(Take.text(change.time)),
        at: Take.text(change.at),
        rule: Take.text(change.rule),
        level: level(change.level),
        overSeconds: Take.number(change.over) ?? 0,
      })),
    points: Take.list(fields.points)
      .slice(0, 3 * MAX_CHANGES)
      .map(Take.list)
      .map(([seconds, percent]) => ({
        time: Math.min(end, start + 1000 * Math.max(0, Take.number(seconds) ?? 0)),
        level: level(percent),
      })),
  };
}

/**
 * Shows the plan in the detail pane: its line, a mark for the present, and its changes in the schedule's own time.
 * @param {DayPlan | null} plan
 * @param {number} now
 */
function drawPlan(plan, now) {
  byId('plan').hidden = !plan;
  if (!plan) return;
  const today = now >= plan.start && now < plan.end;
  setText(
    byId('plan-about'),
    [`Schedule ${plan.schedule}`, plan.date + (today ? '' : ' (not today)'), plan.zone].join(' · '),
  );
  drawPlanPlot(plan, today ? now : null);

  const current = today ? plan.changes.filter(change => change.time <= now).at(-1) : undefined;
  const lines = plan.changes.map(({ at, rule, level, overSeconds }) => {
    const fade = overSeconds % 60 ? `${overSeconds} s` : `${overSeconds / 60} min`;
    const what = level === null ? 'Light sensor' : level ? `${level} %` : 'Off';
    return `${at} ${what}${overSeconds ? ` over ${fade}` : ''} (${rule})`;
  });
  preact.render(
    lines.map((line, i) => html`<li aria-current=${plan.changes[i] === current}>${line}</li>`),
    byId('plan-changes'),
  );
}

/**
 * @param {DayPlan} plan
 * @param {number | null} now
 */
function drawPlanPlot({ start, end, zone, points }, now) {
  const { left, right, top, bottom, y, shape } = Chart;
  /** @param {number} time */
  const x = time => left + ((time - start) / (end - start)) * (right - left);
  const paths = { line: '', area: '', sensed: '' };
  points.slice(1).forEach((to, i) => {
    const from = points[i];
    if (from.level === null || to.level === null) {
      paths.sensed += `M${x(from.time)} ${bottom}V${top}H${x(to.time)}V${bottom}Z`;
    } else {
      const piece = `M${x(from.time)} ${y(from.level)}L${x(to.time)} ${y(to.level)}`;
      paths.line += piece;
      paths.area += `${piece}V${bottom}H${x(from.time)}Z`;
    }
  });
  const hours = [0, 6, 12, 18].map(hour => start + hour * 3_600_000);
  byId('plan-plot').replaceChildren(
    ...Chart.grid(),
    ...hours.map(time => shape('text', { x: x(time), y: bottom + 15, 'text-anchor': 'middle' }, clockIn(zone, time))),
    ...Object.entries(paths).map(([kind, d]) => shape('path', { class: kind, d })),
    shape('path', { class: 'now', d: now === null ? '' : `M${x(now)} ${top - 4}V${bottom + 4}` }),
  );
}

/**
 * The time on the clocks of a zone; empty if this browser does not know the zone.
 * @param {string} zone
 * @param {number} time
 */
function clockIn(zone, time) {
  try {
    return new Date(time).toLocaleTimeString('en-GB', { timeZone: zone, timeStyle: 'short' });
  } catch {
    return '';
  }
}
