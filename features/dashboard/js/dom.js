'use strict';

// The page is built from elements and text nodes only, never from markup, so no name or message can become any.

/** @type {<Id extends keyof Page>(id: Id) => Page[Id]} */
const byId = id => /** @type {never} */ (document.getElementById(id));

/**
 * Hands on the value of a data attribute whenever a button that has it is pressed.
 * @param {HTMLElement} parent
 * @param {string} attribute
 * @param {(value: string) => void} chosen
 */
function onChoice(parent, attribute, chosen) {
  for (const button of parent.querySelectorAll('button')) {
    const value = button.dataset[attribute];
    if (value) button.addEventListener('click', () => chosen(value));
  }
}

/** @param {unknown} problem */
const messageOf = problem => (problem instanceof Error ? problem.message : String(problem));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {...(Node | string)} children
 */
function element(tag, className = '', ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/**
 * @param {Node} node
 * @param {string} text
 */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @type {(count: number, noun: string) => string} */
const countOf = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Shows how an action goes. Only the latest one may write, so a slow answer cannot cover a newer one. */
class Answer {
  #node;
  #turn = 0;

  /** @param {HTMLElement} node */
  constructor(node) {
    this.#node = node;
  }

  clear() {
    this.#show(++this.#turn, '', '');
  }

  /**
   * The promise may give the words to show for success.
   * @param {Promise<unknown>} promise
   */
  async follow(promise) {
    const turn = ++this.#turn;
    this.#show(turn, 'waiting', 'Sending…');
    try {
      this.#show(turn, 'done', String((await promise) ?? 'Done.'));
    } catch (problem) {
      this.#show(turn, 'refused', messageOf(problem));
    }
  }

  /**
   * @param {number} turn
   * @param {string} kind
   * @param {string} text
   */
  #show(turn, kind, text) {
    if (turn !== this.#turn) return;
    this.#node.className = `answer ${kind}`;
    this.#node.textContent = text;
  }
}

/**
 * Keeps one child of a parent for each item with a key, in the items' order, moving as few as it can.
 * @template {{key: string}} Item
 */
class KeyedList {
  #parent;
  #create;
  /** @type {Map<string, Row<Item>>} */
  #rows = new Map();

  /**
   * @param {HTMLElement} parent
   * @param {(item: Item) => Row<Item>} create
   */
  constructor(parent, create) {
    this.#parent = parent;
    this.#create = create;
  }

  /** @param {string} key */
  row(key) {
    return this.#rows.get(key);
  }

  /** @param {Item[]} items */
  show(items) {
    const focused = document.activeElement;
    const before = this.#rows;
    this.#rows = new Map(items.map(item => [item.key, before.get(item.key) ?? this.#create(item)]));
    for (const [key, row] of before) {
      if (!this.#rows.has(key)) row.node.remove();
    }
    let next = this.#parent.firstChild;
    for (const item of items) {
      const { node, update } = /** @type {Row<Item>} */ (this.#rows.get(item.key));
      update?.(item);
      if (node === next || node === next?.nextSibling) next = node.nextSibling;
      else this.#parent.insertBefore(node, next);
    }
    if (focused instanceof HTMLElement && focused !== document.activeElement && focused.isConnected) {
      focused.focus({ preventScroll: true });
    }
  }
}

/** Makes the buttons of a list one stop for the Tab key, with the arrow keys, Home and End moving among them. */
class ArrowKeys {
  #list;
  /** @type {HTMLElement | null} */
  #stop = null;

  /** @param {HTMLElement} list */
  constructor(list) {
    this.#list = list;
    list.addEventListener('focusin', () => this.#moveStop(list.querySelector('button:focus')));
    list.addEventListener('keydown', event => {
      const buttons = [...list.querySelectorAll('button')];
      const at = buttons.indexOf(/** @type {HTMLButtonElement} */ (event.target));
      const columns = getComputedStyle(list).gridTemplateColumns.split(' ').length;
      /** @type {Record<string, number>} */
      const steps = {
        ArrowLeft: -1,
        ArrowRight: 1,
        ArrowUp: -columns,
        ArrowDown: columns,
        Home: -at,
        End: buttons.length - 1 - at,
      };
      if (!(event.key in steps) || event.altKey) return;
      event.preventDefault();
      buttons[at + steps[event.key]]?.focus();
    });
  }

  /** To be called after the list has changed: from outside, Tab leads to the first, which is the most urgent. */
  refresh() {
    if (!this.#list.contains(document.activeElement)) this.#moveStop(this.#list.querySelector('button'));
  }

  /** @param {HTMLElement | null} button */
  #moveStop(button) {
    if (button === this.#stop) return;
    if (this.#stop) this.#stop.tabIndex = -1;
    if (button) button.tabIndex = 0;
    this.#stop = button;
  }
}

/**
 * Draws a display's strings in a panel; make(channel) gives the element for one.
 * @param {HTMLElement} panel
 * @param {Display} display
 * @param {(channel: number) => HTMLElement} make
 */
function drawStrings(panel, display, make) {
  if (panel.dataset.channels !== display.channels.join()) {
    panel.dataset.channels = display.channels.join();
    panel.replaceChildren(...display.channels.map(make));
  }
  panel.style.setProperty('--glow', Math.sqrt(display.level / 100).toFixed(2));
  display.channels.forEach((channel, i) => {
    panel.children[i].className = `string ${display.string(channel)}`;
  });
}
