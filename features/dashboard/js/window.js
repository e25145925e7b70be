'use strict';

/**
 * A scrolling list or grid of buttons of which only those in sight exist, so that it costs the same at any length. It
 * is one stop for the Tab key, with the arrow keys, Home and End moving within it.
 * @template {{key: string}} Item
 */
class WindowedList {
  static #MARGIN_PIXELS = 300;

  #list;
  #view;
  /** @type {Item[]} */
  #items = [];

  /**
   * @param {HTMLElement} list
   * @param {{heightPixels(item: Item): number, draw(item: Item, tabIndex: number): unknown}} view
   *   its button must carry the item's key as `data-key`
   */
  constructor(list, view) {
    this.#list = list;
    this.#view = view;
    list.addEventListener('scroll', () => this.#render(), { passive: true });
    list.addEventListener('keydown', event => this.#move(event));
    new ResizeObserver(() => requestAnimationFrame(() => this.#render())).observe(list);
  }

  get first() {
    return this.#items.at(0);
  }

  /** @param {Item[]} items */
  show(items) {
    this.#items = items;
    this.#render();
  }

  /**
   * Scrolls to the item and gives it the focus, if it is in the list.
   * @param {string} key
   */
  focus(key) {
    const index = this.#items.findIndex(item => item.key === key);
    if (index < 0) return false;
    const columns = this.#columns();
    const [top, bottom] = this.#rowTops(columns).slice(Math.floor(index / columns));
    this.#list.scrollTop = Math.min(top, Math.max(this.#list.scrollTop, bottom - this.#list.clientHeight));
    this.#render(key);
    this.#button(key)?.focus();
    return true;
  }

  get #focusedKey() {
    const focused = document.activeElement;
    return focused instanceof HTMLElement && this.#list.contains(focused) ? focused.dataset.key : undefined;
  }

  /** @param {string | undefined} key */
  #button(key) {
    return [...this.#list.querySelectorAll('button')].find(button => button.dataset.key === key);
  }

  #columns() {
    return getComputedStyle(this.#list).gridTemplateColumns.split(' ').length;
  }

  /**
   * Where each row begins, and last where the list ends.
   * @param {number} columns
   */
  #rowTops(columns) {
    const tops = [0];
    for (let index = 0; index < this.#items.length; index += columns) {
      tops.push(tops[tops.length - 1] + this.#view.heightPixels(this.#items[index]));
    }
    return tops;
  }

  #render(focusedKey = this.#focusedKey) {
    const columns = this.#columns();
    const tops = this.#rowTops(columns);
    const rows = tops.length - 1;
    // A list that has just become shorter is still scrolled as far as it was.
    const scrolled = Math.min(this.#list.scrollTop, tops[rows] - this.#list.clientHeight);
    const firstRow = Math.max(0, tops.findIndex(top => top > scrolled - WindowedList.#MARGIN_PIXELS) - 1);
    const beyond = tops.findIndex(top => top > scrolled + innerHeight + WindowedList.#MARGIN_PIXELS);
    const endRow = beyond < 0 ? rows : beyond;
    const shown = this.#items.slice(firstRow * columns, endRow * columns);
    const stop = shown.find(item => item.key === focusedKey) ?? shown[0];
    this.#list.style.setProperty('--above', `${tops[firstRow]}px`);
    this.#list.style.setProperty('--below', `${tops[rows] - tops[endRow]}px`);
    preact.render(
      shown.map(
        (item, i) => html`
          <li key=${item.key} style=${{ height: `${this.#view.heightPixels(item)}px` }}
              aria-posinset=${firstRow * columns + i + 1} aria-setsize=${this.#items.length}>
            ${this.#view.draw(item, item === stop ? 0 : -1)}
          </li>`,
      ),
      this.#list,
    );
    // An element that is moved loses the focus.
    if (focusedKey !== this.#focusedKey) this.#button(focusedKey)?.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    const key = this.#focusedKey;
    const at = this.#items.findIndex(item => item.key === key);
    const columns = this.#columns();
    /** @type {Record<string, number>} */
    const targets = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      ArrowUp: at - columns,
      ArrowDown: at + columns,
      Home: 0,
      End: this.#items.length - 1,
    };
    if (at < 0 || !(event.key in targets) || event.altKey) return;
    event.preventDefault();
    const target = this.#items[targets[event.key]];
    if (target) this.focus(target.key);
  }
}
