"""The database's layout. Its version is the number of migrations applied.

A released migration never changes: append another.
"""

APPLICATION_ID = int.from_bytes(b"AlSq")

_OF_GROUP = "group_id INTEGER NOT NULL REFERENCES groups ON DELETE CASCADE"

# SQLite uses a partial index only for a query that repeats its condition.
RARE_KINDS = "kind NOT IN ('debt', 'expense')"

MIGRATIONS = [
    f"""
    CREATE TABLE groups (
        id INTEGER PRIMARY KEY,
        chat_id INTEGER NOT NULL,
        revision INTEGER NOT NULL,
        size INTEGER NOT NULL,
        preferences TEXT NOT NULL
    ) STRICT;

    -- Every chat id that a group has had.
    CREATE TABLE chats (id INTEGER PRIMARY KEY, {_OF_GROUP}) STRICT;
    CREATE INDEX chats_by_group ON chats (group_id);

    CREATE TABLE members (
        {_OF_GROUP}, id INTEGER NOT NULL,
        user_id INTEGER, left_by INTEGER, heir INTEGER, body TEXT NOT NULL,
        PRIMARY KEY (group_id, id)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX members_by_user ON members (user_id);

    CREATE TABLE entries (
        {_OF_GROUP}, number INTEGER NOT NULL,
        kind TEXT NOT NULL, author INTEGER, corrects INTEGER, body TEXT NOT NULL,
        PRIMARY KEY (group_id, number)
    ) STRICT;
    CREATE INDEX entries_by_author ON entries (group_id, author, number);
    CREATE INDEX corrections ON entries (group_id, corrects, number) WHERE corrects IS NOT NULL;
    CREATE TRIGGER entries_never_change BEFORE UPDATE ON entries
    BEGIN SELECT RAISE(ABORT, 'entries are append-only'); END;
    CREATE TRIGGER entries_go_only_with_their_group BEFORE DELETE ON entries
    WHEN EXISTS (SELECT 1 FROM groups WHERE id = OLD.group_id)
    BEGIN SELECT RAISE(ABORT, 'entries are append-only'); END;

    CREATE TABLE reversals (
        {_OF_GROUP}, number INTEGER NOT NULL,
        reversed_by INTEGER NOT NULL,
        PRIMARY KEY (group_id, number)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE balances (
        {_OF_GROUP}, member_id INTEGER NOT NULL, currency TEXT NOT NULL,
        amount INTEGER NOT NULL, drift INTEGER NOT NULL,
        PRIMARY KEY (group_id, member_id, currency)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE dues (
        {_OF_GROUP}, entry INTEGER NOT NULL,
        payer INTEGER NOT NULL, payee INTEGER NOT NULL, currency TEXT NOT NULL,
        amount INTEGER NOT NULL,
        PRIMARY KEY (group_id, entry, payer, payee, currency)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE plans (
        {_OF_GROUP}, currency TEXT NOT NULL,
        body TEXT NOT NULL,
        PRIMARY KEY (group_id, currency)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE schedules (
        {_OF_GROUP}, entry INTEGER NOT NULL,
        due_at INTEGER, body TEXT NOT NULL,
        PRIMARY KEY (group_id, entry)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX schedules_by_time ON schedules (due_at);

    CREATE TABLE imports (
        {_OF_GROUP}, first INTEGER NOT NULL,
        body TEXT NOT NULL,
        PRIMARY KEY (group_id, first)
    ) STRICT, WITHOUT ROWID;

    -- What became of a command's message, for when it is edited, replied to or answered.
    CREATE TABLE traces (
        {_OF_GROUP}, chat_id INTEGER NOT NULL, message_id INTEGER NOT NULL,
        digest TEXT NOT NULL, failed INTEGER NOT NULL, entry INTEGER, answers TEXT NOT NULL,
        offer TEXT, at INTEGER NOT NULL,
        PRIMARY KEY (group_id, chat_id, message_id)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX traces_to_prune ON traces (at) WHERE entry IS NULL OR offer IS NOT NULL;

    -- A handled update loses its body. Its key stays a while, to recognise a redelivery.
    CREATE TABLE inbox (
        id INTEGER PRIMARY KEY,
        key TEXT NOT NULL UNIQUE, chat_id INTEGER NOT NULL, at INTEGER NOT NULL,
        body TEXT, set_aside INTEGER NOT NULL DEFAULT 0
    ) STRICT;

    CREATE TABLE outbox (
        id INTEGER PRIMARY KEY,
        chat_id INTEGER NOT NULL, at INTEGER NOT NULL,
        method TEXT NOT NULL, parameters TEXT NOT NULL, file_name TEXT, file BLOB
    ) STRICT;
    """,
    # A message may make several entries, and keeps the drafts that it was read as. Those that
    # the first release read have none, and say so among their answers.
    f"""
    ALTER TABLE traces RENAME TO old_traces;
    CREATE TABLE traces (
        {_OF_GROUP}, chat_id INTEGER NOT NULL, message_id INTEGER NOT NULL,
        at INTEGER NOT NULL, has_entries INTEGER NOT NULL, body TEXT NOT NULL, question TEXT,
        PRIMARY KEY (group_id, chat_id, message_id)
    ) STRICT, WITHOUT ROWID;
    INSERT INTO traces
    SELECT group_id, chat_id, message_id, at, entry NOTNULL, json_object(
        'chat_id', chat_id, 'message_id', message_id, 'digest', digest,
        'failed', json(iif(failed, 'true', 'false')),
        'entries', json(iif(entry NOTNULL, json_array(entry), '[]')),
        'answers', json(iif(entry NOTNULL, json_set(answers, '$.release', '1'), answers))
    ), offer FROM old_traces;
    DROP TABLE old_traces;
    CREATE INDEX traces_to_prune ON traces (at) WHERE NOT has_entries OR question NOTNULL;

    -- The first release took these for people's names, and so linked to strangers.
    UPDATE members SET body = json_set(
        body, '$.pay_method.service', 'text', '$.pay_method.address',
        json_extract(body, '$.pay_method.service') || ' '
        || json_extract(body, '$.pay_method.address'))
    WHERE json_extract(body, '$.pay_method.service') IN ('paypal', 'revolut', 'venmo')
    AND (json_extract(body, '$.pay_method.address') NOT GLOB '*[A-Za-z]*'
        OR json_extract(body, '$.pay_method.address') = 'code');

    ALTER TABLE outbox ADD instead TEXT NOT NULL DEFAULT 'null';
    ALTER TABLE outbox ADD subject TEXT;

    -- Changes whose report Telegram refused. The chat's next reply tells of them.
    CREATE TABLE unannounced (id INTEGER PRIMARY KEY, {_OF_GROUP}, gist TEXT NOT NULL) STRICT;
    CREATE INDEX unannounced_by_group ON unannounced (group_id);

    CREATE TABLE round_plans (
        {_OF_GROUP}, currency TEXT NOT NULL, step INTEGER NOT NULL,
        body TEXT NOT NULL,
        PRIMARY KEY (group_id, currency, step)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE scans (
        {_OF_GROUP}, id INTEGER NOT NULL,
        stage TEXT NOT NULL, at INTEGER NOT NULL, body TEXT NOT NULL,
        PRIMARY KEY (group_id, id)
    ) STRICT;
    CREATE INDEX unread_scans ON scans (group_id) WHERE stage = 'unread';

    CREATE INDEX rare_entries ON entries (group_id, kind, number) WHERE {RARE_KINDS};

    -- Very many entries are written in steps. They count only once the group's size covers them,
    -- and until then this row takes them with it if it goes.
    CREATE TABLE staging ({_OF_GROUP} PRIMARY KEY, size INTEGER NOT NULL) STRICT;
    CREATE TRIGGER staged_entries_go BEFORE DELETE ON staging
    WHEN OLD.size = (SELECT size FROM groups WHERE id = OLD.group_id) BEGIN
        DELETE FROM entries WHERE group_id = OLD.group_id AND number > OLD.size;
        DELETE FROM reversals WHERE group_id = OLD.group_id AND reversed_by > OLD.size;
    END;
    DROP TRIGGER IF EXISTS entries_go_only_with_their_group;
    CREATE TRIGGER entries_go_only_with_their_group BEFORE DELETE ON entries
    WHEN EXISTS (SELECT 1 FROM groups WHERE id = OLD.group_id)
    AND NOT EXISTS (SELECT 1 FROM staging WHERE group_id = OLD.group_id AND size < OLD.number)
    BEGIN SELECT RAISE(ABORT, 'entries are append-only'); END;

    -- The index: all of it follows from the entries that stand, up to `indexed.size`.
    -- A day is written 20270115, and a month 202701.
    CREATE TABLE indexed (
        {_OF_GROUP} PRIMARY KEY, size INTEGER NOT NULL, part INTEGER NOT NULL
    ) STRICT;
    CREATE TABLE terms (
        {_OF_GROUP}, term TEXT NOT NULL, day INTEGER NOT NULL, known_as INTEGER NOT NULL,
        number INTEGER NOT NULL, currency TEXT NOT NULL, amount INTEGER NOT NULL,
        PRIMARY KEY (group_id, term, day, known_as, number)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE term_sums (
        {_OF_GROUP}, term TEXT NOT NULL, month INTEGER NOT NULL, currency TEXT NOT NULL,
        count INTEGER NOT NULL, amount INTEGER NOT NULL,
        PRIMARY KEY (group_id, term, month, currency)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE source_sums (
        {_OF_GROUP}, member INTEGER NOT NULL, currency TEXT NOT NULL, source TEXT NOT NULL,
        amount INTEGER NOT NULL,
        PRIMARY KEY (group_id, member, currency, source)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE debt_sums (
        {_OF_GROUP}, currency TEXT NOT NULL, debtor INTEGER NOT NULL, creditor INTEGER NOT NULL,
        amount INTEGER NOT NULL,
        PRIMARY KEY (group_id, currency, debtor, creditor)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE spending_sums (
        {_OF_GROUP}, period INTEGER NOT NULL, member INTEGER NOT NULL, currency TEXT NOT NULL,
        tag TEXT NOT NULL, paid INTEGER NOT NULL, spent INTEGER NOT NULL,
        PRIMARY KEY (group_id, period, member, currency, tag)
    ) STRICT, WITHOUT ROWID;
    """,
    # No table changes. Traces and scans now have typed fields that an older release would misread,
    # and the new version keeps it out. `earlier_releases` converts the old ones as they are loaded.
    "",
]
