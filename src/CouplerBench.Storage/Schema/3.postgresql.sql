-- Whoever may read the results of runs may read those of units.
DO $$
DECLARE reader text;
BEGIN
    FOR reader IN
        SELECT CASE WHEN grantee = 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
        FROM pg_class, aclexplode(relacl) WHERE oid = 'run_results'::regclass AND privilege_type = 'SELECT'
    LOOP
        EXECUTE format('GRANT SELECT ON unit_results TO %s', reader);
    END LOOP;
END $$;

-- The server would spend many seconds compiling the views' plans for a query that takes a fraction of one.
DO $$
BEGIN
    EXECUTE format('ALTER DATABASE %I SET jit = off', current_database());
EXCEPTION WHEN insufficient_privilege THEN
    NULL;
END $$;
