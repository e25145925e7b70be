// Where this copy of the page connects when it is opened. With no broker here, it asks.
const SITE = { broker: '', root: 'backlight' };
