'use strict';

/**
 * The broker and root that a reload comes back to. The login is kept nowhere.
 *
 * Any site can link to the page with a fragment of its choosing, and the user's login goes to the broker in the form.
 * So where a hub or `site.js` says which broker to use, only the user's own typing may name another.
 */
const BrokerChoice = {
  belongsToSite: SITE.hub || Boolean(SITE.broker),
  storageKey: `broker of ${location.pathname}`,

  recall() {
    const asked = new URLSearchParams(location.hash.slice(1));
    return {
      broker: (BrokerChoice.belongsToSite ? BrokerChoice.stored() : asked.get('broker')) ?? SITE.broker,
      // Under another root, a command would reach other displays than those that the hub shows.
      root: SITE.hub ? SITE.root : (asked.get('root') ?? SITE.root),
    };
  },

  /** @param {{broker: string, root: string}} choice */
  remember({ broker, root }) {
    if (!SITE.hub)
      location.replace(`#${new URLSearchParams(BrokerChoice.belongsToSite ? { root } : { broker, root })}`);
    if (!BrokerChoice.belongsToSite) return;
    try {
      if (broker === SITE.broker) localStorage.removeItem(BrokerChoice.storageKey);
      else localStorage.setItem(BrokerChoice.storageKey, broker);
    } catch {
      // Where the browser allows no storage, the choice lasts until the page is left.
    }
  },

  stored() {
    try {
      return localStorage.getItem(BrokerChoice.storageKey);
    } catch {
      return null;
    }
  },
};
