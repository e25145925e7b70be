'use strict';

/** The fleet as its broker tells of it, and the way for commands. */
class BrokerSource {
  /** A broker drops live messages too when its queue is full. So after a burst, and now and then, all is read again. */
  static #BURST_MESSAGES = 500;
  static #SURVEY_PERIOD_MILLIS = 600_000;
  static #FIRST_RETRY_MILLIS = 3000;
  /** @type {Record<string, string>} */
  static #REASONS = {
    'list-cut':
      'the broker dropped part of the list of gateways; raise its queue limit (max_queued_messages in mosquitto.conf) above the number of gateways',
    'online-only':
      'this broker gives a wildcard no retained messages, so the gateways were found by a roll call, and those that are offline cannot be seen',
    'nothing-found':
      'the broker has no retained status of any gateway, and none answered a roll call. On RabbitMQ and AWS IoT Core, gateways that are offline cannot be seen',
  };

  fleet = new Fleet();
  /** Why there is no connection; empty if there is one, or while the first is being made. */
  problem = '';
  #listener;
  #link;
  #reader;
  #replyTopic;
  #follows;
  /** @type {Coverage} */
  #coverage = 'reading';
  #failure = '';
  #planTopic = '';
  /** Rises with each connection and loss, so that the survey of an earlier one can be told. */
  #epoch = 0;
  #surveying = false;
  #surveyDueAt = 0;
  #retryMillis = BrokerSource.#FIRST_RETRY_MILLIS;
  #liveMessages = 0;
  #burst = false;
  #timer;

  /**
   * @param {{broker: string, root: string, username: string, password: string}} settings
   * @param {{changed(): void, refused(reason: string): void}} listener
   * @param {HubSource | null} hub if the fleet comes from there, and the broker serves only for commands and plans
   */
  constructor(settings, listener, hub) {
    const clientId = `dashboard-${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}`;
    this.address = settings.broker;
    this.root = settings.root;
    this.fleet = hub?.fleet ?? this.fleet;
    this.#follows = !hub;
    this.#listener = listener;
    this.#replyTopic = `${this.root}/replies/${clientId}`;
    this.#link = new MqttLink(
      { ...settings, clientId },
      {
        up: () => this.#up(),
        down: reason => this.#down(`No connection to ${this.address}: ${reason}. Trying again.`),
        refused: reason => {
          this.#down(reason);
          listener.refused(reason);
        },
        message: (topic, text, retained) => this.#message(topic, text, retained),
      },
    );
    this.#reader = new RetainedReader(this.#link);
    this.commands = new Commands(this.#link, this.root, this.#replyTopic, async () => hub?.catchUp());
    this.#timer = setInterval(() => this.#tick(), 1000);
    this.#link.open();
  }

  get connected() {
    return this.#link.up;
  }

  /** @returns {Completeness} */
  get completeness() {
    if (this.#failure) return { coverage: 'unread', reason: this.#failure };
    const unread = ['reading', 'list-cut'].includes(this.#coverage) ? [] : this.fleet.unread;
    if (!unread.length) return { coverage: this.#coverage, reason: BrokerSource.#REASONS[this.#coverage] ?? '' };
    return {
      coverage: 'unread',
      reason: `${countOf(unread.length, 'gateway')}, such as ${unread[0].id}, could not be read in full; check that this user may read info and display/#, and that the broker retains messages`,
    };
  }

  close() {
    clearInterval(this.#timer);
    this.#epoch++;
    this.#link.close();
  }

  /**
   * Only the plan of the display that is open is followed. Asking again costs nothing.
   * @param {Display} display
   */
  followPlan({ gateway, name }) {
    const [before, topic] = [this.#planTopic, `${this.root}/${gateway.id}/display/${name}/plan`];
    if (!this.connected || this.#surveying || before === topic) return;
    this.#planTopic = topic;
    this.#link
      .unsubscribe(before ? [before] : [])
      .then(() => this.#link.subscribe([topic], true))
      .catch(() => {
        this.#planTopic = '';
      });
  }

  #up() {
    this.#epoch++;
    this.problem = '';
    this.#planTopic = '';
    this.#retryMillis = BrokerSource.#FIRST_RETRY_MILLIS;
    this.#survey();
    this.#listener.changed();
  }

  /** @param {string} problem */
  #down(problem) {
    this.#epoch++;
    if (this.#surveying) this.#reader.askForFewer();
    this.#surveying = false;
    this.problem = problem;
    this.#coverage = 'reading';
    this.#failure = '';
    if (this.#follows) this.fleet.lost();
    this.#listener.changed();
  }

  /** Six subscriptions follow a fleet of any size. The one to `status` is made by the survey. */
  async #subscribe() {
    const leaves = this.#follows ? ['events', 'info', 'display/+/availability', 'display/+/state'] : [];
    const filters = leaves.map(leaf => `${this.root}/+/${leaf}`);
    const codes = await this.#link.subscribe([...filters, this.#replyTopic], false);
    // Someone who may only look is often denied the replies.
    MqttLink.requireGranted(filters, codes.slice(0, -1));
  }

  async #survey() {
    const epoch = this.#epoch;
    const { fleet, root } = this;
    const survey = new Survey({ link: this.#link, reader: this.#reader, fleet, root, replyTopic: this.#replyTopic });
    let [coverage, failure] = [this.#coverage, ''];
    this.#surveying = true;
    try {
      await this.#subscribe();
      if (this.#follows) coverage = await survey.run();
    } catch (problem) {
      failure = messageOf(problem);
    }
    if (epoch !== this.#epoch) return;
    [this.#coverage, this.#failure, this.#surveying] = [coverage, failure, false];
    const fellShort = ['unread', 'list-cut'].includes(this.completeness.coverage);
    this.#surveyDueAt = performance.now() + (fellShort ? this.#retryMillis : BrokerSource.#SURVEY_PERIOD_MILLIS);
    this.#retryMillis = fellShort
      ? Math.min(this.#retryMillis * 2, BrokerSource.#SURVEY_PERIOD_MILLIS)
      : BrokerSource.#FIRST_RETRY_MILLIS;
    this.#listener.changed();
  }

  #tick() {
    const bursting = this.#liveMessages > BrokerSource.#BURST_MESSAGES;
    this.#liveMessages = 0;
    this.#burst ||= bursting;
    if (!this.connected || this.#surveying || !this.#follows) return;
    const firstCame = this.#coverage === 'nothing-found' && this.fleet.sortedGateways.some(gateway => gateway.online);
    if (firstCame || this.fleet.unread.length) {
      this.#surveyDueAt = Math.min(this.#surveyDueAt, performance.now() + (firstCame ? 0 : this.#retryMillis));
    }
    if ((this.#burst && !bursting) || performance.now() >= this.#surveyDueAt) {
      this.#burst = false;
      this.#survey();
    }
  }

  /** @type {(topic: string, text: string, retained: boolean) => void} */
  #message(topic, text, retained) {
    // The answers to a roll call must not count, or each survey would bring on the next.
    if (!retained && !(this.#surveying && topic === this.#replyTopic)) this.#liveMessages++;
    if (topic === this.#replyTopic) this.commands.replied(Take.json(text));
    // Beside a hub, the broker has no say in the fleet, whatever it sends.
    else if (this.#follows || topic === this.#planTopic)
      this.fleet.take(topic.slice(this.root.length + 1).split('/'), text);
    this.#reader.heard(topic, text, retained);
    this.#listener.changed();
  }
}
