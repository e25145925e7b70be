'use strict';

/** The frame that the plots share: levels from 0 to 100 %, in an SVG of 340 by 112. */
const Chart = {
  left: 36,
  right: 334,
  top: 8,
  bottom: 92,
  /** @type {(level: number | null) => number} */
  y: level => Chart.bottom - ((level ?? 0) / 100) * (Chart.bottom - Chart.top),

  /** @type {(tag: string, attributes: object, text?: string) => Element} */
  shape: (tag, attributes, text = '') => {
    const node = document.createElementNS(byId('plot').namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    return node;
  },

  /** @type {() => Element[]} */
  grid: () =>
    [0, 50, 100].flatMap(level => [
      Chart.shape('path', { class: 'grid', d: `M${Chart.left} ${Chart.y(level)}H${Chart.right}` }),
      Chart.shape('text', { x: Chart.left - 5, y: Chart.y(level) + 3, 'text-anchor': 'end' }, `${level}%`),
    ]),
};

/**
 * Draws a display's recent brightness as steps, with a band for each fault and a gap wherever it was not known.
 * @param {SVGElement} svg
 * @param {Point[]} history
 * @param {number} now
 */
function drawPlot(svg, history, now) {
  const { left, right, top, bottom, y, shape } = Chart;
  /** @param {number} at */
  const x = at => Math.max(left, right - ((now - at) / Display.HISTORY_MILLIS) * (right - left));

  const spans = history
    .map((point, i) => ({ ...point, from: x(point.at), to: x(history[i + 1]?.at ?? now) }))
    .filter(span => span.to > left);
  /** @type {(wanted: (span: Span) => boolean, piece: (span: Span, last?: Span) => string) => string} */
  const path = (wanted, piece) => spans.map((span, i) => (wanted(span) ? piece(span, spans[i - 1]) : '')).join('');
  /** @param {Span} span */
  const known = span => span.level !== null;
  const line = path(
    known,
    (span, last) => `${last && known(last) ? 'L' : 'M'}${span.from} ${y(span.level)}H${span.to}`,
  );
  const area = path(known, span => `M${span.from} ${bottom}V${y(span.level)}H${span.to}V${bottom}Z`);
  const bands = path(
    span => span.fault,
    span => `M${Math.min(span.from, span.to - 2)} ${bottom}V${top}H${span.to}V${bottom}Z`,
  );

  svg.replaceChildren(
    ...Chart.grid(),
    shape('text', { x: left, y: bottom + 15 }, `${Display.HISTORY_MILLIS / 60_000} min ago`),
    shape('text', { x: right, y: bottom + 15, 'text-anchor': 'end' }, 'now'),
    shape('path', { class: 'area', d: area }),
    shape('path', { class: 'band', d: bands }),
    shape('path', { class: 'line', d: line }),
  );

  const levels = spans.flatMap(span => span.level ?? []);
  const range = levels.length ? `from ${Math.min(...levels)} to ${Math.max(...levels)} %` : 'not known';
  svg.ariaLabel = `Brightness ${range}, ${bands ? 'with' : 'without'} faults`;
}
