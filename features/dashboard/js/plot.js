'use strict';

/**
 * Draws a display's recent brightness as steps, with a band for each fault and a gap wherever it was not known.
 * @param {SVGElement} svg
 * @param {Point[]} history
 * @param {number} now
 */
function drawPlot(svg, history, now) {
  const [left, right, top, bottom] = [36, 334, 8, 92];
  /** @param {number} at */
  const x = at => Math.max(left, right - ((now - at) / Display.HISTORY_MILLIS) * (right - left));
  /** @param {number | null} level */
  const y = level => bottom - ((level ?? 0) / 100) * (bottom - top);
  /** @type {(tag: string, attributes: object, text?: string) => Element} */
  const shape = (tag, attributes, text = '') => {
    const node = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    return node;
  };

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
    ...[0, 50, 100].flatMap(level => [
      shape('path', { class: 'grid', d: `M${left} ${y(level)}H${right}` }),
      shape('text', { x: left - 5, y: y(level) + 3, 'text-anchor': 'end' }, `${level}%`),
    ]),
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
