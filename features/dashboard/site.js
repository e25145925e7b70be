// Where this copy of the page connects when it is opened. With no broker here, it asks.
// A hub serves its own in place of this file.
const SITE = { broker: '', root: 'backlight', hub: false };
