'use strict';

// The page is built from elements and text nodes only, never from markup, so no name or message can become any.
// That holds for `html` too: only the template is parsed, and the values in it stay values.

const html = htm.bind(preact.h);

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
