'use strict';

// The page is built from elements and text nodes only, never from markup, so no name or message can become any.

const byId = id => document.getElementById(id);

function element(tag, className = '', ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const countOf = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Shows how an action goes. Only the latest one may write, so a slow answer cannot cover a newer one. */
class Answer {
  #node;
  #turn = 0;

  constructor(node) {
    this.#node = node;
  }

  clear() {
    this.#show(++this.#turn, '', '');
  }

  /** The promise may give the words to show for success. */
  async follow(promise) {
    const turn = ++this.#turn;
    this.#show(turn, 'waiting', 'Sending…');
    try {
      this.#show(turn, 'done', (await promise) ?? 'Done.');
    } catch (problem) {
      this.#show(turn, 'refused', problem.message);
    }
  }

  #show(turn, kind, text) {
    if (turn !== this.#turn) return;
    this.#node.className = `answer ${kind}`;
    this.#node.textContent = text;
  }
}

/** Keeps one child of a parent for each item with a key, in the items' order, moving as few as it can. */
class KeyedList {
  #parent;
  #create;
  #rows = new Map();

  /** create(item) gives {node, update(item)}; update may be left out. */
  constructor(parent, create) {
    this.#parent = parent;
    this.#create = create;
  }

  row(key) {
    return this.#rows.get(key);
  }

  show(items) {
    const focused = document.activeElement;
    const before = this.#rows;
    this.#rows = new Map(items.map(item => [item.key, before.get(item.key) ?? this.#create(item)]));
    before.forEach((row, key) => this.#rows.has(key) || row.node.remove());
    let next = this.#parent.firstChild;
    for (const item of items) {
      const { node, update } = this.#rows.get(item.key);
      update?.(item);
      if (node === next || node === next?.nextSibling) next = node.nextSibling;
      else this.#parent.insertBefore(node, next);
    }
    if (focused !== document.activeElement && focused.isConnected) focused.focus({ preventScroll: true });
  }
}

/** Makes the buttons of a list one stop for the Tab key, with the arrow keys, Home and End moving among them. */
class ArrowKeys {
  #list;
  #stop = null;

  constructor(list) {
    this.#list = list;
    list.addEventListener('focusin', ({ target }) => this.#moveStop(target));
    list.addEventListener('keydown', event => {
      const buttons = [...list.querySelectorAll('button')];
      const at = buttons.indexOf(event.target);
      const columns = getComputedStyle(list).gridTemplateColumns.split(' ').length;
      const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns, Home: -at, End: buttons.length - 1 - at };
      if (!(event.key in steps) || event.altKey) return;
      event.preventDefault();
      buttons[at + steps[event.key]]?.focus();
    });
  }

  /** To be called after the list has changed: from outside, Tab leads to the first, which is the most urgent. */
  refresh() {
    if (!this.#list.contains(document.activeElement)) this.#moveStop(this.#list.querySelector('button'));
  }

  #moveStop(button) {
    if (button === this.#stop) return;
    if (this.#stop) this.#stop.tabIndex = -1;
    if (button) button.tabIndex = 0;
    this.#stop = button;
  }
}

/** Draws a display's strings in a panel; make(channel) gives the element for one. */
function drawStrings(panel, display, make) {
  if (panel.dataset.channels !== display.channels.join()) {
    panel.dataset.channels = display.channels.join();
    panel.replaceChildren(...display.channels.map(make));
  }
  panel.style.setProperty('--glow', Math.sqrt(display.level / 100).toFixed(2));
  display.channels.forEach((channel, i) => (panel.children[i].className = `string ${display.string(channel)}`));
}
