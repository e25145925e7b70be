'use strict';

/** A display's levels and faults as the hub has kept them. */
class HistoryPlot {
  static #HEIGHT_PIXELS = 140;
  static #MAX_PAGES = 30;

  #box = byId('history-plot');
  /** @type {UPlot | null} */
  #plot = null;
  /** The display and the range that the levels belong to. */
  #subject = '';
  #revision = -1;
  #asking = false;
  /** @type {{seconds: number, level: number, faults: string[]}[]} */
  #levels = [];
  #remark = '';

  /** @param {() => void} changed */
  constructor(changed) {
    byId('history').hidden = !SITE.hub;
    byId('recent').hidden = Boolean(SITE.hub);
    byId('range').addEventListener('change', changed);
  }

  /** @param {Display} display */
  draw(display) {
    const hours = Number(byId('range').value);
    const subject = `${display.key} ${hours}`;
    if (subject !== this.#subject) {
      [this.#subject, this.#revision, this.#levels, this.#remark] = [subject, -1, [], 'Reading…'];
    }
    if (!this.#asking && this.#revision !== display.revision) this.#ask(display, hours);
    this.#render(hours, display.stale);
  }

  /**
   * @param {Display} display
   * @param {number} hours
   */
  async #ask({ gateway, name, revision, stale }, hours) {
    const subject = this.#subject;
    const route = `displays/${encodeURIComponent(gateway.id)}/${encodeURIComponent(name)}/history`;
    /** @type {Fields[]} */
    const items = [];
    let [remark, pages] = ['', 0];
    this.#asking = true;
    try {
      for await (const page of hubPages(route, { since: `${hours}h` })) {
        items.push(...Take.objects(pages++ ? [] : [page.before]), ...Take.objects(page.items));
        if (page.next && pages === HistoryPlot.#MAX_PAGES)
          throw new Error('it has too many changes; choose a shorter time');
      }
    } catch (problem) {
      [remark, items.length] = [`The history cannot be shown: ${messageOf(problem)}.`, 0];
    }
    this.#asking = false;
    if (subject !== this.#subject) return;
    [this.#revision, this.#remark] = [revision, remark || (items.length ? '' : 'No levels are kept for this time.')];
    this.#levels = items.map(item => ({
      seconds: Date.parse(Take.text(item.time)) / 1000,
      level: item.state === 'ON' ? (Take.number(item.brightness) ?? 0) : 0,
      faults: Take.texts(item.faults),
    }));
    this.#render(hours, stale);
  }

  /**
   * @param {number} hours
   * @param {boolean} stale then the line ends at the last change, as what followed is not known
   */
  #render(hours, stale) {
    const last = this.#levels.at(-1);
    const now = Math.max(Date.now() / 1000, last?.seconds ?? 0);
    const points = last && !stale ? [...this.#levels, { ...last, seconds: now }] : this.#levels;
    const from = Math.max(now - hours * 3600, Math.min(now - 60, points[0]?.seconds ?? 0));
    const size = { width: this.#box.clientWidth, height: HistoryPlot.#HEIGHT_PIXELS };
    this.#plot ??= new uPlot({ ...size, ...HistoryPlot.#options() }, [[], [], []], this.#box);
    if (this.#plot.width !== size.width) this.#plot.setSize(size);
    const faults = points.map(point => (point.faults.length ? 100 : 0));
    this.#plot.setData([points.map(point => point.seconds), faults, points.map(point => point.level)], false);
    this.#plot.setScale('x', { min: from, max: now });

    const [low, high] = points.reduce(
      ([min, max], { level }) => [Math.min(min, level), Math.max(max, level)],
      [100, 0],
    );
    const range = last ? `from ${low} to ${high} %` : 'not known';
    this.#box.ariaLabel = `Brightness ${range}, ${faults.includes(100) ? 'with' : 'without'} faults`;
    setText(byId('history-remark'), this.#remark);
  }

  static #options() {
    /** @param {string} name */
    const colour = name => () => getComputedStyle(document.body).getPropertyValue(name);
    const axis = { stroke: colour('--muted'), font: '10px system-ui', ticks: { show: false } };
    const grid = { stroke: colour('--border'), width: 1 };
    const steps = { paths: uPlot.paths.stepped({ align: 1 }), points: { show: false } };
    /** @param {number} seconds */
    const timeText = seconds => new Date(seconds * 1000).toLocaleString(undefined, { hourCycle: 'h23' });
    /** @type {(text: (value: number) => string) => (plot: UPlot, value: number | null) => string} */
    const legend = text => (_, value) => (value === null ? '–' : text(value));
    /** @type {(plot: UPlot, splits: number[], axis: number, space: number, stepSeconds: number) => string[]} */
    const clock = (_plot, splits, _axis, _space, stepSeconds) =>
      splits.map(seconds => {
        const time = new Date(seconds * 1000);
        if (stepSeconds >= 86_400) return time.toLocaleDateString(undefined, { month: 'short', day: 'numeric' });
        return time.toLocaleTimeString(undefined, {
          timeStyle: stepSeconds < 60 ? 'medium' : 'short',
          hourCycle: 'h23',
        });
      });
    return {
      cursor: { y: false, drag: { x: false }, points: { show: false } },
      scales: { y: { range: [0, 100] } },
      axes: [
        { ...axis, grid, size: 22, space: 70, values: clock },
        { ...axis, grid, size: 34, splits: [0, 50, 100], values: ['0%', '50%', '100%'] },
      ],
      series: [
        { label: 'Time', value: legend(timeText) },
        { ...steps, label: 'Fault', width: 0, fill: '#ff60604d', value: legend(value => (value ? 'yes' : 'no')) },
        { ...steps, label: 'Level', width: 2, stroke: colour('--accent'), value: legend(value => `${value} %`) },
      ],
    };
  }
}
