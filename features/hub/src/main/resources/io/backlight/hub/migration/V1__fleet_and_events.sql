-- A released migration is never edited. The placeholders stand for what SQLite and PostgreSQL spell differently.
--
-- Columns named *_heard, *_stored, changed, received, noticed, seen and at are a hub's clock, in microseconds since
-- 1970. Those named *_time are a gateway's clock, in milliseconds.

-- One row. Hubs with the same id share their subscriptions.
CREATE TABLE installation (id ${name} NOT NULL);
INSERT INTO installation VALUES (${randomId});

-- The hubs whose sessions the broker may hold messages for.
CREATE TABLE hub (
    client_id ${name} PRIMARY KEY,
    seen BIGINT NOT NULL,
    claimed BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE gateway (
    name ${name} PRIMARY KEY,
    -- online, offline, unknown (never heard) or forgotten (by the broker)
    status TEXT NOT NULL DEFAULT 'unknown',
    status_heard BIGINT NOT NULL DEFAULT 0,
    -- JSON, without the displays
    info TEXT,
    info_heard BIGINT NOT NULL DEFAULT 0,
    -- Only where the info was too large to name its displays.
    display_count BIGINT,
    changed BIGINT NOT NULL
);

CREATE TABLE display (
    gateway ${name} NOT NULL,
    name ${name} NOT NULL,
    -- 1 while the gateway's info lists it
    listed INTEGER NOT NULL DEFAULT 0,
    -- online, offline, unknown (never heard) or cleared (from the broker)
    availability TEXT NOT NULL DEFAULT 'unknown',
    -- The types, with spaces between
    faults TEXT NOT NULL DEFAULT '',
    -- 0 faulty, 1 well, 2 deleted. A deleted display keeps its row, so that a late state cannot bring it back.
    standing INTEGER GENERATED ALWAYS AS (
        CASE WHEN availability = 'cleared' AND listed = 0 THEN 2
             WHEN faults <> '' OR availability = 'offline' THEN 0
             ELSE 1 END) STORED,
    changed BIGINT NOT NULL,
    info_heard BIGINT NOT NULL DEFAULT 0,
    availability_heard BIGINT NOT NULL DEFAULT 0,
    state_time BIGINT,
    state_stored BIGINT NOT NULL DEFAULT 0,
    -- The time of a state that came later than the stored one but seems older, until the broker has been asked.
    doubted_time BIGINT,
    -- In lower case: gateway/name, and the chip and groups.
    search_name TEXT NOT NULL,
    search_info TEXT NOT NULL DEFAULT '',
    state TEXT,
    info TEXT,
    PRIMARY KEY (gateway, name)
);
CREATE INDEX display_in_order ON display (standing, gateway, name);
CREATE INDEX display_without_state ON display (gateway) WHERE state_time IS NULL;
CREATE INDEX display_doubted ON display (gateway, name) WHERE doubted_time IS NOT NULL;

CREATE TABLE event (
    id ${id},
    gateway ${name} NOT NULL,
    seq BIGINT NOT NULL,
    journal ${name} NOT NULL,
    received BIGINT NOT NULL,
    display ${name} NOT NULL,
    type ${name} NOT NULL,
    -- JSON, as the gateway sent it
    payload TEXT NOT NULL,
    UNIQUE (gateway, seq, journal)
);
-- Each carries the columns of the less selective filters, so that a combination reads no row in vain.
CREATE INDEX event_by_received ON event (received, id);
CREATE INDEX event_by_gateway ON event (gateway, received, id, display, type);
CREATE INDEX event_by_display ON event (display, received, id, type);
CREATE INDEX event_by_type ON event (type, received, id);

-- An event that was stored while the one before it was not.
CREATE TABLE gap (
    id ${id},
    gateway ${name} NOT NULL,
    journal ${name} NOT NULL,
    seq BIGINT NOT NULL,
    noticed BIGINT NOT NULL,
    -- How many are missing before it; 0 until that is established.
    missing BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE level (
    id ${id},
    gateway ${name} NOT NULL,
    display ${name} NOT NULL,
    state_time BIGINT NOT NULL,
    at BIGINT NOT NULL,
    lit INTEGER NOT NULL,
    brightness DOUBLE PRECISION NOT NULL,
    -- JSON arrays
    faults TEXT NOT NULL,
    failed_channels TEXT NOT NULL,
    -- Of the four columns above, to tell apart two states with one time.
    digest INTEGER NOT NULL,
    UNIQUE (gateway, display, state_time, digest)
);
CREATE INDEX level_by_display ON level (gateway, display, at, id);
CREATE INDEX level_by_age ON level (at);
