using CouplerBench.Files.Json;
using Microsoft.Data.Sqlite;

namespace CouplerBench.EndToEnd.Tests.Storing;

public class IntegrityTests : Sandbox
{
    [Theory]
    [InlineData("UPDATE runs SET verdict = 'pass'")]
    [InlineData("DELETE FROM runs")]
    [InlineData("INSERT OR REPLACE INTO runs SELECT * FROM runs")]
    [InlineData("UPDATE checks SET worst = 99")]
    [InlineData("INSERT OR REPLACE INTO checks SELECT * FROM checks")]
    [InlineData("DELETE FROM run_data")]
    [InlineData("UPDATE documents SET text = ''")]
    [InlineData("DELETE FROM ledger")]
    public void A_finished_run_cannot_be_changed(string statement)
    {
        Test(Samples.Dual, []).Ok();

        Assert.Contains("cannot be", Assert.Throws<SqliteException>(() => Sql(statement)).Message);
    }

    [Theory]
    [InlineData("UPDATE runs SET verdict = 'fail' WHERE seq >= 2", "(serial \"B\") was altered")]
    [InlineData("UPDATE checks SET worst = worst + 1e-9 WHERE run_seq = 2", "(serial \"B\") was altered")]
    [InlineData("UPDATE run_data SET traces = x'00' WHERE run_seq = 2", "(serial \"B\") was altered")]
    [InlineData("UPDATE documents SET text = text || ' '", "sequence file is not the one")]
    [InlineData("DELETE FROM runs WHERE seq = 2", "was removed")]
    [InlineData("DELETE FROM runs WHERE seq = 2; DELETE FROM ledger WHERE seq = 2", "was removed or rewritten")]
    [InlineData("DELETE FROM ledger WHERE seq = 3", "is not in the chain")]
    public void Verify_names_what_was_altered_and_backup_still_saves_the_rest(string statement, string finding)
    {
        Test(Samples.Dual, [], "--serial", "A", "--serial", "B", "--serial", "C").Ok();
        Cb("verify").Ok();

        Tamper(statement);

        Assert.Contains(finding, Cb("verify").Exits(1).Output);
        Assert.Contains(finding, Cb("backup", In("copy.db")).Ok().Error);
        Assert.Contains("A", Cb("runs", "--json", "--db", In("copy.db")).Lines.Select(run => run.Text("serial")));
    }

    [Theory]
    [InlineData(null, "not a CouplerBench database")]
    [InlineData("CREATE TABLE theirs (x)", "not a CouplerBench database")]
    [InlineData("PRAGMA application_id = 1131430510; PRAGMA user_version = 99", "newer CouplerBench")]
    public void A_foreign_or_newer_file_is_refused_untouched(string? statement, string cause)
    {
        _ = statement is null ? Write("Someone's notes, long enough to be looked at.", "results.db") : Sql(statement);
        byte[] before = File.ReadAllBytes(Db);

        Assert.Contains(cause, Test(Samples.Dual, []).Exits(3).Error);
        Assert.Equal(before, File.ReadAllBytes(Db));
    }

    [Fact]
    public void A_backup_is_whole_goes_on_under_its_own_chain_and_replaces_nothing()
    {
        Test(Samples.Dual, []).Ok();
        using var open = CouplerBench.Storage.Database.Open(Db, create: false);
        Test(Samples.Dual, []).Ok();

        Cb("backup", In("copy.db")).Ok();
        Test(Samples.Dual, [], "--db", In("copy.db")).Ok();

        Assert.Equal(3, Cb("verify", "--json", "--db", In("copy.db")).Ok().Json.Number("records"));
        Assert.Equal(2L, Sql("SELECT COUNT(DISTINCT chain) FROM ledger", In("copy.db")));
        Assert.Equal("wal", Sql("PRAGMA journal_mode"));
        Cb("backup", In("copy.db")).Refuses("exists");
    }

    [Theory]
    [InlineData("DROP TRIGGER runs_no_update", "the trigger runs_no_update was removed")]
    [InlineData(
        "DROP VIEW run_results; CREATE VIEW run_results AS SELECT 'pass' AS verdict",
        "view run_results was changed"
    )]
    [InlineData("CREATE TRIGGER kind AFTER INSERT ON runs BEGIN SELECT 1; END", "trigger kind was added")]
    [InlineData("CREATE VIEW mine AS SELECT serial FROM run_results", null)]
    public void Verify_compares_the_schema(string statement, string? problem)
    {
        Import("A").Ok();
        Sql(statement);

        Assert.Contains(problem ?? "is intact", Cb("verify").Exits(problem is null ? 0 : 1).Output);
    }
}
