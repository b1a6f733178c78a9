-- Times are seconds since 1970, UTC. docs/catalog.md describes each table.

CREATE TABLE setting (name TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;

CREATE TABLE content (
    id INTEGER PRIMARY KEY,
    sound INTEGER NOT NULL,
    hash BLOB NOT NULL,
    device TEXT NOT NULL,
    name TEXT NOT NULL,
    area TEXT,
    slot INTEGER,
    data BLOB NOT NULL
);
CREATE INDEX content_by_sound ON content (sound);

CREATE TABLE patch (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    device TEXT NOT NULL,
    kind TEXT NOT NULL,
    variant TEXT NOT NULL,
    name TEXT NOT NULL,
    sound INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    added INTEGER NOT NULL,
    changed INTEGER NOT NULL,
    title TEXT NOT NULL DEFAULT '',
    author TEXT NOT NULL DEFAULT '',
    notes TEXT NOT NULL DEFAULT '',
    rating INTEGER NOT NULL DEFAULT 0,
    trashed INTEGER
);
CREATE INDEX patch_in_trash ON patch (trashed) WHERE trashed IS NOT NULL;

CREATE TABLE revision (
    patch INTEGER NOT NULL REFERENCES patch,
    number INTEGER NOT NULL,
    parent INTEGER,
    content INTEGER NOT NULL REFERENCES content,
    time INTEGER NOT NULL,
    message TEXT NOT NULL,
    PRIMARY KEY (patch, number)
) WITHOUT ROWID;
CREATE INDEX revision_by_content ON revision (content);

CREATE TABLE alias (
    sound INTEGER NOT NULL,
    name TEXT NOT NULL,
    patch INTEGER NOT NULL REFERENCES patch,
    PRIMARY KEY (sound, name)
) WITHOUT ROWID;
CREATE INDEX alias_by_patch ON alias (patch);

CREATE TABLE tag (
    patch INTEGER NOT NULL REFERENCES patch,
    name TEXT NOT NULL COLLATE NOCASE,
    PRIMARY KEY (patch, name)
) WITHOUT ROWID;
CREATE INDEX tag_by_name ON tag (name);

CREATE TABLE import (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, label TEXT NOT NULL);

CREATE TABLE origin (
    id INTEGER PRIMARY KEY,
    import INTEGER NOT NULL REFERENCES import,
    path TEXT NOT NULL,
    location TEXT NOT NULL,
    fingerprint INTEGER
);
CREATE INDEX origin_by_fingerprint ON origin (fingerprint);
CREATE INDEX origin_by_import ON origin (import);

CREATE TABLE source (
    origin INTEGER NOT NULL REFERENCES origin,
    position INTEGER NOT NULL,
    patch INTEGER REFERENCES patch,
    content INTEGER NOT NULL REFERENCES content,
    framing INTEGER NOT NULL,
    PRIMARY KEY (origin, position)
) WITHOUT ROWID;
CREATE INDEX source_by_patch ON source (patch);

CREATE TABLE bank (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    type TEXT NOT NULL CHECK (type IN ('built', 'imported', 'pulled')),
    device TEXT NOT NULL,
    variant TEXT NOT NULL,
    variant_is_fixed INTEGER NOT NULL,
    origin INTEGER REFERENCES origin,
    created INTEGER NOT NULL
);
CREATE INDEX bank_by_origin ON bank (origin);

CREATE TABLE bank_slot (
    bank INTEGER NOT NULL REFERENCES bank,
    area TEXT NOT NULL,
    slot INTEGER NOT NULL,
    patch INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    PRIMARY KEY (bank, area, slot),
    FOREIGN KEY (patch, revision) REFERENCES revision
) WITHOUT ROWID;
CREATE INDEX bank_slot_by_patch ON bank_slot (patch, revision);

CREATE VIEW bank_entry (bank, position, area, slot, patch, content, framing) AS
    SELECT bank.id, source.position, content.area, content.slot, source.patch, source.content, source.framing
    FROM bank JOIN source USING (origin) JOIN content ON content.id = source.content AND content.device = bank.device
    UNION ALL
    SELECT bank, slot, area, slot, bank_slot.patch, revision.content, 0
    FROM bank_slot JOIN revision ON revision.patch = bank_slot.patch AND revision.number = bank_slot.revision;

CREATE TABLE saved_search (name TEXT PRIMARY KEY COLLATE NOCASE, query TEXT NOT NULL) WITHOUT ROWID;

-- The index. All of it follows from the tables above, and can be built again.

CREATE TABLE block_kind (
    id INTEGER PRIMARY KEY,
    device TEXT NOT NULL,
    edition TEXT NOT NULL,
    kind TEXT NOT NULL,
    block TEXT NOT NULL,
    type INTEGER NOT NULL,
    in_use INTEGER NOT NULL,
    role TEXT NOT NULL,
    model TEXT NOT NULL,
    UNIQUE (device, edition, kind, block, type, in_use)
);
CREATE INDEX block_kind_by_role ON block_kind (role, model);

CREATE TABLE block_value (
    kind INTEGER NOT NULL,
    patch INTEGER NOT NULL,
    cells BLOB NOT NULL,
    PRIMARY KEY (kind, patch)
) WITHOUT ROWID;

CREATE VIEW block (patch, device, block, role, model, in_use, cells) AS
    SELECT patch, device, block, role, model, in_use, cells FROM block_kind JOIN block_value ON block_value.kind = id;

CREATE TABLE outline (
    patch INTEGER PRIMARY KEY,
    signature BLOB NOT NULL,
    amp TEXT NOT NULL,
    effects TEXT NOT NULL
);

CREATE VIRTUAL TABLE patch_text USING fts5 (words, columnsize = 0);
CREATE VIRTUAL TABLE origin_text USING fts5 (words, columnsize = 0);

-- Sync. A unit is known by the name that the user gave it, else by its port.

CREATE TABLE unit (
    id INTEGER PRIMARY KEY,
    device TEXT NOT NULL,
    variant TEXT NOT NULL,
    name TEXT NOT NULL COLLATE NOCASE,
    synced INTEGER NOT NULL,
    auditioned BLOB,
    UNIQUE (device, variant, name)
);

CREATE TABLE unit_slot (
    unit INTEGER NOT NULL REFERENCES unit ON DELETE CASCADE,
    area TEXT NOT NULL,
    slot INTEGER NOT NULL,
    patch INTEGER NOT NULL REFERENCES patch ON DELETE CASCADE,
    PRIMARY KEY (unit, area, slot)
) WITHOUT ROWID;
CREATE INDEX unit_slot_by_patch ON unit_slot (patch);

CREATE TABLE unit_hold (
    id INTEGER PRIMARY KEY,
    unit INTEGER NOT NULL REFERENCES unit,
    what INTEGER NOT NULL,
    dump BLOB NOT NULL
);

CREATE TABLE upgrade (
    sent INTEGER NOT NULL,
    firmware TEXT NOT NULL,
    held INTEGER NOT NULL,
    PRIMARY KEY (sent, firmware, held)
) WITHOUT ROWID;

-- A user's own parameter lists. `entries` is what one says, as JSON, `hash` is of that, and `file` is its file, compressed.

CREATE TABLE definition (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    device TEXT NOT NULL,
    edition TEXT NOT NULL,
    format TEXT NOT NULL,
    name TEXT NOT NULL,
    contents TEXT NOT NULL,
    added INTEGER NOT NULL,
    hash BLOB NOT NULL,
    entries BLOB NOT NULL,
    file BLOB NOT NULL,
    UNIQUE (device, edition, hash)
);
