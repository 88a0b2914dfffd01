-- A database as version 1.0 leaves it when it is killed. Later versions must still serve it: never edit this file.
BEGIN TRANSACTION;
CREATE TABLE jobs (
        number INTEGER PRIMARY KEY AUTOINCREMENT,
        id TEXT NOT NULL UNIQUE,
        kind TEXT NOT NULL,
        name TEXT NOT NULL,
        state TEXT NOT NULL,
        created TEXT NOT NULL,
        started TEXT,
        finished TEXT,
        attempts INTEGER NOT NULL DEFAULT 0,
        cancelling INTEGER NOT NULL DEFAULT 0,
        error TEXT,
        headline TEXT,
        progress TEXT NOT NULL DEFAULT '[]',
        result TEXT
    );
INSERT INTO "jobs" VALUES(1,'finished','balancing','Box','done','2026-12-21T04:29:13.596Z','2026-12-21T04:29:13.618Z','2026-12-21T04:29:18.960Z',1,0,NULL,'2 stations at cycle time 0.5, proved best','[{"number": 1, "seconds": 0.001, "objective": 2, "lower_bound": 2, "source": "heuristics", "message": ""}]','{"format": 1, "type": "1", "status": "optimal", "objective": 2, "lower_bound": 2, "gap": 0.0, "cycle_time": 0.5, "efficiency": 0.533333333333, "balance_delay": 0.46666666666699996, "smoothness": 0.1333333333333333, "stations": [{"tasks": ["a"], "load": 0.2}, {"tasks": ["b"], "load": 0.3333333333333333}], "proof": {"kind": "certificate", "certified_bound": 2, "certificates": [{"stations": 1, "cycle_time": "7/15", "prices": {"a": 3, "b": 5}, "windows": false, "divisor": 1, "model": null}]}, "seconds": 0.0632, "verdict": "Optimal: no balance does better than 2 stations. Proved by a certificate that anyone can re-check.", "reason": null, "conflict": [], "moves": [], "refinements": [], "method": "auto", "question": {"cycle_time": 0.5}, "fingerprint": "9265534c0e15c8af0c41cb92db5febd75a7a30779cdfef97d03133b06fc3e554", "notes": [], "history": [[0.001, 2, 2, "heuristics"]]}');
INSERT INTO "jobs" VALUES(2,'interrupted','balancing','Box','running','2026-12-21T04:29:13.645Z','2026-12-21T04:29:13.674Z',NULL,1,0,NULL,NULL,'[]',NULL);
CREATE TABLE requests (
        id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
        request TEXT NOT NULL
    );
INSERT INTO "requests" VALUES('finished','{"cycle_time": 0.5, "name": "Box", "kind": "balancing", "time_limit": 10.0, "threads": 2, "line": {"format": 1, "tasks": [{"task": "a", "name": "Fit base", "time": 0.2, "predecessors": []}, {"task": "b", "name": "Fit lid", "time": "1/3", "predecessors": ["a"]}]}, "notes": []}');
INSERT INTO "requests" VALUES('interrupted','{"cycle_time": 0.5, "name": "Box", "kind": "balancing", "time_limit": 10.0, "threads": 2, "line": {"format": 1, "tasks": [{"task": "a", "name": "Fit base", "time": 0.2, "predecessors": []}, {"task": "b", "name": "Fit lid", "time": "1/3", "predecessors": ["a"]}]}, "notes": []}');
CREATE INDEX jobs_by_state ON jobs (state, number);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',2);
COMMIT;
PRAGMA user_version = 1;
