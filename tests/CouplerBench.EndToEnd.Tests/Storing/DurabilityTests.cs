using System.Diagnostics;
using System.Text.Json.Nodes;
using CouplerBench.Files.Json;
using Microsoft.Data.Sqlite;

namespace CouplerBench.EndToEnd.Tests.Storing;

/// <summary>A verdict that was shown is on disk, whatever happens to the process or the database.</summary>
public class DurabilityTests : Sandbox
{
    [Fact]
    public void A_run_reads_running_while_its_process_lives_and_interrupted_after()
    {
        using var process = WaitingAt("Press Enter", "--serial", "A");
        Test(Samples.Dual, [], "--serial", "B").Ok();
        Assert.Equal("running", Cb("runs", "--serial", "A", "--json").Json.Text("verdict"));

        process.Kill();
        process.WaitForExit();

        Assert.Equal("A", Cb("runs", "--verdict", "interrupted", "--json").Json.Text("serial"));
        Test(Samples.Dual, []).Ok();
        Assert.Equal("interrupted", Sql("SELECT verdict FROM run_results WHERE serial = 'A'"));
    }

    [Theory]
    [InlineData("Press Enter", "aborted", "--serial A")]
    [InlineData("Press Enter", "aborted", "--serial A", "-HUP")]
    [InlineData("coupled reflected", "aborted", "--serial A --yes --sim fault=timeout")]
    [InlineData("Serial:", null, "")]
    public void Ctrl_C_stores_aborted_except_at_the_serial_prompt(
        string prompt,
        string? verdict,
        string options,
        string signal = "-INT"
    )
    {
        string kill = Needs.Program("kill");
        using var process = WaitingAt(prompt, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Needs.Run(kill, signal, $"{process.Id}").Ok();
        process.WaitForExit();

        Assert.Equal(130, process.ExitCode);
        Assert.Equal(verdict, Cb("runs", "--json").Lines.SingleOrDefault()?.Text("verdict"));
    }

    [Fact]
    public async Task Several_processes_share_one_new_database()
    {
        string[] serials = [.. Enumerable.Range(0, 20).SelectMany(i => new[] { "--serial", $"{i}" })];

        var outcomes = await Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(_ =>
                    Task.Run(() => Needs.Run(Process(["run", Samples.Dual, .. Sim("ideal=true"), "--yes", .. serials])))
                )
        );

        Assert.All(outcomes, outcome => outcome.Ok());
        Assert.Equal(60, Cb("verify", "--json").Ok().Json.Number("records"));
    }

    [Fact]
    public void A_locked_database_gives_error()
    {
        Test(Samples.Dual, []).Ok();
        using var other = new SqliteConnection($"Data Source={Db};Pooling=False");
        other.Open();
        using var transaction = other.BeginTransaction();

        Assert.Contains("keeps the database locked", Test(Samples.Dual, []).Exits(3).Json.Text("error"));
    }

    [Fact]
    public void When_the_commit_fails_the_verdict_is_error_and_the_traces_are_saved_beside_the_database()
    {
        Test(Samples.Dual, []).Ok();
        Sql("CREATE TRIGGER full_disk BEFORE INSERT ON ledger BEGIN SELECT RAISE(ABORT, 'disk full'); END");

        var run = Test(Samples.Dual, [], "--serial", "B").Exits(3).Json;
        var rescued = JsonNode.Parse(File.ReadAllText(Assert.Single(Directory.GetFiles(Folder, "*.rescue-*.json"))));

        Assert.Empty(run.All("checks"));
        Assert.Equal(("error", 2), (rescued.Text("verdict"), rescued!["raw"].All("sweeps").Count));
        Assert.Equal("interrupted", Cb("show", "last", "--json").Json.Text("verdict"));
    }

    [Fact]
    public void A_disk_that_fills_up_ends_the_passes_and_loses_none()
    {
        // A limit on file size makes writes fail as a full disk does.
        // The runtime's own code file must not count against it.
        string script = "trap '' XFSZ; ulimit -f 2000; exec \"$@\"";
        string[] serials = [.. Enumerable.Range(0, 40).SelectMany(i => new[] { "--serial", $"{i}" })];
        var start = new ProcessStartInfo(
            Needs.Program("bash"),
            ["-c", script, "-", Executable, "run", Samples.Dual, .. Sim(), "--yes", "--json", "--db", Db, .. serials]
        );
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        start.Environment["TMPDIR"] = Folder;

        var shown = Needs.Run(start).Exits(3).Lines.ToLookup(run => run.Text("verdict"), run => run.Text("id"));

        Assert.NotEmpty(shown["pass"]);
        Assert.Equal(
            shown["pass"].Order(),
            Cb("runs", "--verdict", "pass", "--json").Lines.Select(run => run.Text("id")).Order()
        );
    }

    [Fact]
    public void A_database_that_is_moved_keeps_its_runs_and_takes_no_more()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open file move.");
        using var process = WaitingAt("Serial:", "--yes", "--json");
        process.StandardInput.WriteLine("A");
        Assert.Equal("pass", JsonNode.Parse(process.StandardOutput.ReadLine()!).Text("verdict"));

        File.Move(Db, In("archive.db"));
        process.StandardInput.WriteLine("B");
        process.StandardInput.Close();

        Assert.Contains("moved or deleted", JsonNode.Parse(process.StandardOutput.ReadLine()!).Text("error"));
        process.WaitForExit();
        Assert.Equal("A", Cb("runs", "--json", "--db", In("archive.db")).Json.Text("serial"));
    }

    [Fact]
    public void Results_that_cannot_be_written_are_an_error()
    {
        Needs.That(File.Exists("/dev/full"), "/dev/full");

        var outcome = Needs.Run(
            Needs.Program("bash"),
            "-c",
            "exec \"$0\" errors --directivity 25 > /dev/full",
            Executable
        );

        Assert.Contains("could not be written", outcome.Exits(3).Error);
    }

    private Process WaitingAt(string prompt, params string[] options)
    {
        var process = Needs.Start(Process(["run", Samples.Dual, .. Sim(), .. options]));
        for (string seen = ""; !seen.Contains(prompt);)
        {
            seen += process.StandardError.Read() is >= 0 and var next
                ? (char)next
                : throw new EndOfStreamException(seen);
        }

        return process;
    }
}
